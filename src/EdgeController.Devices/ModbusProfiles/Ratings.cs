using EdgeController.Control.Sites;

namespace EdgeController.Devices.ModbusProfiles;

/// <summary>The site file's rated powers, for the formulas of commands.</summary>
internal sealed record Ratings(double? ChargeW, double? DischargeW, double? PeakW)
{
    public const string Peak = "rated_peak_w";

    private const string Charge = "rated_charge_w";
    private const string Discharge = "rated_discharge_w";

    /// <summary>What the examples in a profile assume.</summary>
    public static Ratings OfExamples { get; } = new(5000, 5000, 5000);

    public static IEnumerable<string> Names => [Charge, Discharge, Peak];

    public static Ratings Of(BatterySettings? battery = null, GeneratorSettings? generator = null) =>
        new(battery?.ChargeKw * 1000, battery?.DischargeKw * 1000, generator?.PeakKw * 1000);

    public double? Named(string name) => name switch
    {
        Charge => ChargeW,
        Discharge => DischargeW,
        Peak => PeakW,
        _ => null,
    };
}
