using System.Text.Encodings.Web;
using System.Text.Unicode;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.Extensions.Logging.Abstractions;

namespace WaterSim.Reports.Pages;

/// <summary>Draws a page as one HTML file that asks the network for nothing.</summary>
internal static class PageRenderer
{
    public static string StyleSheet { get; } = ReadStyleSheet();

    public static string Render(Page page)
    {
        using var renderer = new HtmlRenderer(new EncoderProvider(), NullLoggerFactory.Instance);
        var values = new Dictionary<string, object?> { [nameof(PageView.Content)] = page };
        var parameters = ParameterView.FromDictionary(values);

        // The components wait for nothing, so this completes at once.
        var rendering = renderer.Dispatcher.InvokeAsync(() =>
            renderer.BeginRenderingComponent<PageView>(parameters).ToHtmlString()
        );
        return rendering.GetAwaiter().GetResult();
    }

    private static string ReadStyleSheet()
    {
        using var reader = new StreamReader(typeof(PageRenderer).Assembly.GetManifestResourceStream("page.css")!);
        return reader.ReadToEnd();
    }

    // The default encoder would write every accented letter as a number.
    private sealed class EncoderProvider : IServiceProvider
    {
        private static readonly HtmlEncoder Encoder = HtmlEncoder.Create(UnicodeRanges.All);

        public object? GetService(Type serviceType) => serviceType == typeof(HtmlEncoder) ? Encoder : null;
    }
}
