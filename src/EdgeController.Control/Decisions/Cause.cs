namespace EdgeController.Control.Decisions;

/// <summary>Why a device does what it does. Earlier members matter more to the owner, and are told first.</summary>
internal enum Cause
{
    MainFuse,
    ImportLimit,
    Dimming,
    NoMeter,
    NoBatteryLevel,
    MonthlyPeak,
    ExportLimit,
    Paused,
    Owner,
    Reserve,
    RatedPower,
    OwnGenerationOnly,
    NoExport,
    MinimumOn,
    MinimumOff,
    NegativePrice,
    NoClock,
    Deadline,
    CheapNow,
    CheapByRule,
    DearLater,
    SellingPays,
    Neighbours,
    CarCharging,
    Surplus,
    Planned,
    Unbroken,
    NoPrices,
    NoPlan,
    SelfConsumption,

    /// <summary>Nothing worth telling.</summary>
    Idle,
}
