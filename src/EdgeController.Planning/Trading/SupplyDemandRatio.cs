namespace EdgeController.Planning.Trading;

/// <summary>
/// A sharing price that falls from the grid's import price to its export price as supply rises to meet demand
/// (Hussain et al. 2022, equation 7). Their equation 8 is what a buyer then pays on average, with the rest from the grid.
/// </summary>
internal static class SupplyDemandRatio
{
    /// <param name="homes">Each home's inflow (negative for an outflow) and its grid prices. There is at least one.</param>
    public static double Price(IReadOnlyList<Position> homes, double fee)
    {
        double demand = homes.Sum(home => Math.Max(home.Net, 0));
        double supply = homes.Sum(home => Math.Max(-home.Net, 0));
        double ceiling = Mean(homes, home => Math.Max(home.Net, 0), home => home.ImportPrice) - fee;
        double floor = Mean(homes, home => Math.Max(-home.Net, 0), home => home.ExportPrice);
        if (supply >= demand || ceiling <= floor)
        {
            return floor;
        }

        // The published curve is flat at an export price of zero and has a pole below it. A straight line joins the same ends.
        double ratio = supply / demand;
        return floor > 0 ? floor * ceiling / (((ceiling - floor) * ratio) + floor) : ceiling - (ratio * (ceiling - floor));
    }

    private static double Mean(IReadOnlyList<Position> homes, Func<Position, double> weight, Func<Position, double> price) =>
        homes.Sum(weight) is > 0 and var total ? homes.Sum(home => weight(home) * price(home)) / total : homes.Average(price);
}
