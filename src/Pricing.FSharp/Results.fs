namespace Pricing.FSharp

open Pricing

/// F# results, whose errors are the kernel's typed faults.
[<RequireQualifiedAccess>]
module Outcome =
    /// One element of a batch.
    let ofResult (result: Pricing.Result<'T>) : Result<'T, Fault> =
        match result.Fault with
        | null -> Ok result.Value
        | fault -> Error fault

    /// A whole batch.
    let ofBatch (results: Pricing.Result<'T> seq) : Result<'T, Fault> list = results |> Seq.map ofResult |> List.ofSeq

    /// Runs any call of the library. Bad input becomes an error, and any other exception passes.
    let attempt (call: unit -> 'T) : Result<'T, Fault> =
        try
            Ok(call ())
        with :? FaultException as thrown ->
            Error thrown.Fault
