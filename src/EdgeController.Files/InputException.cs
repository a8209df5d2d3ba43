namespace EdgeController.Files;

/// <summary>Input that its author must correct. The message names the file, the place and the cure.</summary>
internal sealed class InputException(string message) : Exception(message);
