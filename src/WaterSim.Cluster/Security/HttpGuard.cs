using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace WaterSim.Cluster.Security;

/// <summary>
/// Decides who may use the HTTP port. Only <c>/healthz</c>, which says nothing of any study, is open to all.
/// </summary>
/// <param name="isLoopback">Whether the port listens on loopback alone.</param>
internal sealed class HttpGuard(string? token, bool isLoopback)
{
    private const int MaxCredentialBytes = 1024;

    public Task InvokeAsync(HttpContext http, RequestDelegate next)
    {
        http.Response.Headers.XContentTypeOptions = "nosniff";
        http.Response.Headers.CacheControl = "no-store";
        if (http.Request.Path == "/healthz")
            return next(http);

        if (token is not null)
            return Presents(http.Request, token) ? next(http) : AskForTokenAsync(http.Response);

        // Otherwise a web page could point a name of its own at 127.0.0.1 and read the studies.
        if (isLoopback && !NamesLoopback(http.Request.Host.Host))
            return RefuseOtherNameAsync(http.Response);
        return next(http);
    }

    private static Task AskForTokenAsync(HttpResponse response)
    {
        response.StatusCode = StatusCodes.Status401Unauthorized;
        response.Headers.WWWAuthenticate = "Basic realm=\"WaterSim\"";
        return response.WriteAsync(
            "Send the token as \"Authorization: Bearer TOKEN\", or as the password with any user name.\n"
        );
    }

    private static Task RefuseOtherNameAsync(HttpResponse response)
    {
        response.StatusCode = StatusCodes.Status403Forbidden;
        return response.WriteAsync("Without a token, this silo answers only as localhost.\n");
    }

    private static bool NamesLoopback(string host) =>
        host == "localhost" || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private static bool Presents(HttpRequest request, string token)
    {
        string offered = request.Headers.Authorization.ToString().Split(' ', 2) switch
        {
            ["Bearer", var bearer] => bearer,
            ["Basic", var credentials] => PasswordIn(credentials),
            _ => "",
        };

        // Hashes are all of one length, so the time of the comparison gives nothing away.
        return CryptographicOperations.FixedTimeEquals(Hash(offered), Hash(token));
    }

    /// <param name="credentials">USER:PASSWORD in Base64.</param>
    private static string PasswordIn(string credentials)
    {
        Span<byte> decoded = stackalloc byte[MaxCredentialBytes];
        if (!Convert.TryFromBase64String(credentials, decoded, out int length))
            return "";
        return Encoding.UTF8.GetString(decoded[..length]).Split(':', 2)[^1];
    }

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));
}
