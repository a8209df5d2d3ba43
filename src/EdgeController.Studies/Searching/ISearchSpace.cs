namespace EdgeController.Studies.Searching;

/// <summary>A paper's encoding of a solution as a row of genes. Lower costs are better.</summary>
internal interface ISearchSpace<TGene>
{
    TGene[] Draw(Dice dice);

    TGene Mutate(int position, TGene gene, Dice dice);

    /// <summary>Makes the genes feasible, in place, and gives their cost.</summary>
    double RepairAndCost(TGene[] genes, Dice dice);
}
