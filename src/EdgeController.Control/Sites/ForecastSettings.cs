namespace EdgeController.Control.Sites;

internal sealed record ForecastSettings;
