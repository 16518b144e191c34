namespace Pricing.FSharp

open System
open Pricing

/// One simulated path. Each array is by leg and then by step, from today to the expiry.
type Path = { Forwards: float[][]; Variances: float[][] }

/// How a model's variance moves.
[<RequireQualifiedAccess>]
module VarianceProcess =
    /// A process of your own: the next variance from the variance, the time, the step's length and a standard normal shock.
    let ofStep v0 (step: float -> float -> float -> float -> float) = VarianceProcess.FromStep(v0, VarianceStep step)

/// Assets under one shared variance.
[<RequireQualifiedAccess>]
module Model =
    /// Two assets, each a pair of its scale and its correlation with the variance.
    let ofPair (x: float * float) (y: float * float) (correlation: float) variance =
        Model(variance, ModelLeg(fst x, snd x), ModelLeg(fst y, snd y), correlation)

    /// A leg's exact smile under Heston.
    let smile leg forward expiry (model: Model) = model.SmileOf(leg, forward, expiry)

    /// An option's exact price, or the reason that there is no formula.
    let tryExactPrice (forwards: float list) option (model: Model) = Outcome.attempt (fun () -> model.ExactPrice(option, forwards))

    /// A leg's exact prices at many strikes under Heston.
    let vanillaPrices leg side forward expiry (strikes: float list) (model: Model) =
        model.VanillaPriceAll(leg, side, forward, Array.ofList strikes, expiry) |> Outcome.ofBatch

    /// a* for the first two legs, unless they are at its pole.
    let optimalWeight (model: Model) = model.OptimalWeight() |> Option.ofNullable

/// Prices by simulation. A payoff is a function of one path, and is called from several threads at once.
[<RequireQualifiedAccess>]
module Simulation =
    let private copyOut (paths: Paths) =
        let legs, length = paths.Legs, paths.Steps + 1
        let table () = Array.init legs (fun _ -> Array.zeroCreate<float> length)
        let copies = Array.init paths.Count (fun _ -> { Forwards = table (); Variances = table () })

        for leg in 0 .. legs - 1 do
            for step in 0 .. length - 1 do
                let forwards = paths.Forwards(leg, step)
                let variances = paths.Variances(leg, step)

                for i in 0 .. copies.Length - 1 do
                    copies[i].Forwards[leg][step] <- forwards[i]
                    copies[i].Variances[leg][step] <- variances[i]

        copies

    let private onBlocks (payoff: Path -> float) =
        PathPayoff(fun paths (payoffs: Span<float>) -> (copyOut paths |> Array.map payoff).CopyTo payoffs)

    /// So many paths of a model, up to an expiry.
    let create (paths: int) (seed: int) expiry model = Simulation(model, expiry, paths, seed)

    /// An option's price.
    let price (forwards: float list) option (simulation: Simulation) = simulation.Price(option, forwards)

    /// The mean of a payoff.
    let pricePayoff (forwards: float list) payoff (simulation: Simulation) = simulation.PricePayoff(onBlocks payoff, forwards)

    /// The means of several payoffs on the same paths. A control is a payoff with its exact mean.
    let pricePayoffs (forwards: float list) (control: ((Path -> float) * float) option) payoffs (simulation: Simulation) =
        let variate = control |> Option.map (fun (payoff, mean) -> ControlVariate(onBlocks payoff, mean))
        simulation.PricePayoffs(List.map onBlocks payoffs, forwards, Option.toObj variate) |> Outcome.ofBatch
