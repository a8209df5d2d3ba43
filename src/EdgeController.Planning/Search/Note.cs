namespace EdgeController.Planning.Search;

internal enum NoteKind
{
    /// <summary>On: a storage charges, at its least power or more. Off: it rests or discharges.</summary>
    Charger,

    /// <summary>On: an interruptible appliance runs.</summary>
    Run,

    /// <summary>On: energy flows in. Off: it flows out. Only where selling pays more than buying costs.</summary>
    Meter,

    /// <summary>The first slot of an unbroken appliance, or <see cref="Note.LeftOut"/>.</summary>
    Start,

    /// <summary>The slot before which an interruptible appliance with a cost of delay is done.</summary>
    End,

    /// <summary>The highest inflow, in steps above the peak so far.</summary>
    Peak,
}

/// <summary>
/// One discrete choice of a home. A harmony is a value for each note; the amounts follow exactly from a harmony.
/// </summary>
/// <param name="Device">The index of the storage or appliance.</param>
/// <param name="Arc">A charger's charging arc, which its discharging arc follows, or the arc of a run.</param>
internal readonly record struct Note(NoteKind Kind, int Device, int Slot, int Arc)
{
    /// <summary>A switch that is left to the dispatch. It is settled only if the flows break its rule.</summary>
    public const int Free = 0;
    public const int Off = 1;
    public const int On = 2;
    public const int LeftOut = -1;
    public const int PeakSteps = 1 << 18;

    public bool IsSwitch => Kind <= NoteKind.Meter;

    public static int Opposite(int value) => On + Off - value;
}
