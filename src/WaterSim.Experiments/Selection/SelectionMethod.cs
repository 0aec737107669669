namespace WaterSim.Experiments.Selection;

/// <summary>The ways to select the best. Studies and results write these names in lower case, with hyphens.</summary>
internal enum SelectionMethod
{
    DudewiczDalal,
    Rinott,
    NelsonMatejcik,
    KimNelson,
    Auto,
    Ocba,
}
