/// Active patterns over the kernel's values.
[<AutoOpen>]
module Pricing.FSharp.Patterns

open System
open Pricing

/// An option's side.
let (|Call|Put|) (side: OptionType) = if side = OptionType.Call then Call else Put

/// A time.
let (|OnDate|InYears|) (time: Moment) : Choice<DateOnly, float> =
    if time.Date.HasValue then OnDate time.Date.Value else InYears time.Years.Value

/// A valuation's price, with its warnings if it has any.
let (|Clean|Warned|) (valuation: Valuation) : Choice<float, float * Warning list> =
    match List.ofSeq valuation.Warnings with
    | [] -> Clean valuation.Price
    | warnings -> Warned(valuation.Price, warnings)

/// A position's value, or the reason that it has none.
let (|Valued|Failed|) (position: PositionValue) : Choice<float, Fault> =
    match position.Fault with
    | null -> Valued position.Value.Value
    | fault -> Failed fault

/// A fault's kind, field and message.
let (|Fault|) (fault: Fault) : FaultKind * string * string = fault.Kind, fault.Field, fault.Message

/// A warning's kind, leg and message.
let (|Warning|) (warning: Warning) : WarningKind * int option * string = warning.Kind, Option.ofNullable warning.Leg, warning.Message

/// A variance process, with the arguments of the function that makes it.
let (|Heston|Lognormal|RoughBergomi|OwnProcess|) (variance: VarianceProcess) =
    match variance.Name with
    | "heston" -> Heston(variance.V0, variance.Kappa.Value, variance.Theta.Value, variance.Nu)
    | "lognormal" -> Lognormal(variance.V0, variance.Nu)
    | "rough-bergomi" -> RoughBergomi(variance.V0, variance.Nu, variance.Hurst.Value)
    | _ -> OwnProcess variance.V0
