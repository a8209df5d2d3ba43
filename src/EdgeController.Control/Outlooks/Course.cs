namespace EdgeController.Control.Outlooks;

/// <summary>One way in which the coming slots may turn out, modelled on a recent day.</summary>
/// <param name="Weight">The weights of an outlook's courses add up to 1.</param>
/// <param name="NetLoadKw">Load less generation, for each slot.</param>
internal sealed record Course(double Weight, double[] NetLoadKw);
