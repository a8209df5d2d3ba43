namespace EdgeController.Mqtt;

/// <param name="Retained">On receipt: the broker had kept it from before we subscribed, so its age is unknown.</param>
internal sealed record MqttMessage(string Topic, string Payload, bool Retained = false);
