using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Reports.Pages;

namespace WaterSim.Inflows.Fits;

/// <summary>A fitted flow model and its faults, in full for a page and in brief for the terminal.</summary>
internal static class FitPage
{
    private const int MaxSitesInBrief = 5;
    private const int MaxSitesCharted = 20;

    public static Page Of(ReviewedFit fit, string recordName)
    {
        var review = fit.Review;
        List<Block> blocks = [];
        if (fit.Model.Warnings.Count > 0)
            blocks.Add(new Warnings(fit.Model.Warnings));
        blocks.AddRange(fit.Model.Notes.Concat(review.Record.Notes).Select(note => new Paragraph(note)));

        for (int site = 0; site < review.Sites.Count; site++)
        {
            var ofSite = TablesAndTests(fit, site);
            if (site < MaxSitesCharted)
                ofSite.AddRange(new FitCharts(review, site).All());

            // Only the first site is open to begin with.
            string name = review.Sites[site].Column.Name;
            if (site == 0)
                blocks.AddRange([new Heading(name), .. ofSite]);
            else
                blocks.Add(new Details(name, ofSite));
        }

        return new Page($"Flow model of {recordName}", Summary(fit), blocks);
    }

    public static IEnumerable<Block> Brief(ReviewedFit fit)
    {
        var sites = fit.Review.Sites;
        List<Block> blocks = [new Paragraph(Summary(fit)), .. fit.Model.Notes.Select(note => new Paragraph(note))];
        for (int site = 0; site < Math.Min(sites.Count, MaxSitesInBrief); site++)
        {
            if (sites.Count > 1)
                blocks.Add(new Heading($"Site \"{sites[site].Column.Name}\""));
            blocks.AddRange(TablesAndTests(fit, site));
        }

        int leftOut = sites.Count - MaxSitesInBrief;
        if (leftOut > 0)
            blocks.Add(new Bullets([$"--report and --json also show the other {Figures.Count(leftOut, "site")}."]));
        return blocks;
    }

    private static string Summary(ReviewedFit fit)
    {
        var record = fit.Review.Record;
        return $"Fitted {fit.Model.Title} to {Figures.Count(record.StepsObserved, fit.Model.Step.Name())}, {record.Period}.";
    }

    private static List<Block> TablesAndTests(ReviewedFit fit, int site) =>
        [.. FitTables.Of(fit, site), new Bullets(FitTestSentences.Of(fit.Review, site))];
}
