using System.Text;
using EdgeController.Devices.Modbus.Wire;

namespace EdgeController.Simulation.Modbus;

/// <summary>Lays out SunSpec models one after another from address 40000. Offsets count from a model's id register.</summary>
internal sealed class SunSpecChain
{
    public const ushort NoSigned = 0x8000;
    public const ushort NoUnsigned = 0xFFFF;

    private int _end = 40002;

    public SunSpecChain() => Image.Set(RegisterTable.Holding, 40000, 0x5375, 0x6E53, 0xFFFF, 0);

    public RegisterImage Image { get; } = new();

    public ushort this[int address] => Image.Get(RegisterTable.Holding, address, 1)[0];

    /// <summary>The smallest power of ten that brings a value into a signed register.</summary>
    public static int ExponentFor(double value) => Math.Max(0, (int)Math.Ceiling(Math.Log10(Math.Abs(value) / 32000)));

    /// <param name="points">
    /// A letter for each register, all not implemented: u unsigned, s signed or scale factor, z counter or text.
    /// </param>
    /// <returns>The model's address.</returns>
    public int Add(int id, string points)
    {
        int address = _end;
        ushort[] body =
            [.. points.Where(char.IsLetter).Select(point => point switch { 'u' => NoUnsigned, 's' => NoSigned, _ => default })];
        Image.Set(RegisterTable.Holding, address, [(ushort)id, (ushort)body.Length, .. body, 0xFFFF, 0]);
        _end += 2 + body.Length;
        return address;
    }

    public void AddCommon(string manufacturer, string model)
    {
        int address = Add(1, new string('z', 64) + "us");
        SetText(address + 2, manufacturer);
        SetText(address + 18, model);
    }

    public void Set(int address, params ReadOnlySpan<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            Image.Set(RegisterTable.Holding, address + i, (ushort)(int)Math.Round(values[i]));
        }
    }

    /// <summary>Sets powers and their shared scale factor, which changes with their size as it does in real devices.</summary>
    public void SetScaled(int factorAddress, params (int Address, double Value)[] points)
    {
        int exponent = ExponentFor(points.Max(point => Math.Max(1, Math.Abs(point.Value))));
        Set(factorAddress, exponent);
        Array.ForEach(points, point => Set(point.Address, point.Value / Math.Pow(10, exponent)));
    }

    public void SetText(int address, string text) =>
        Image.Set(RegisterTable.Holding, address, Pdu.Words(Encoding.ASCII.GetBytes(text + '\0')));
}
