namespace Pricing.FSharp

open Pricing

/// A value's own text, which F# Interactive prints as it stands.
[<Sealed; StructuredFormatDisplay("{Text}")>]
type Printed internal (text: string) =
    /// The text.
    member _.Text = text

    override _.ToString() = text

/// Printing in F# Interactive.
[<RequireQualifiedAccess>]
module Print =
    /// With `fsi.AddPrintTransformer Print.briefly`, the library's values print as their own short text, and not property by property.
    let briefly (value: objnull) : objnull =
        match value with
        | null -> null
        | own when own.GetType().Assembly = typeof<Smile>.Assembly -> Printed(string own)
        | _ -> null
