using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace WaterSim.Cluster.Security;

/// <summary>
/// Decides who may use the HTTP port. Only <c>/healthz</c>, which says nothing of any study, is open to all.
/// </summary>
internal sealed class HttpGuard(string? token, bool isLoopback)
{
    public Task InvokeAsync(HttpContext http, RequestDelegate next)
    {
        http.Response.Headers.XContentTypeOptions = "nosniff";
        http.Response.Headers.CacheControl = "no-store";
        if (
            http.Request.Path == "/healthz"
            || (token is null ? !isLoopback || NamesLoopback(http.Request.Host.Host) : Presents(http.Request, token))
        )
            return next(http);

        http.Response.StatusCode = token is null ? StatusCodes.Status403Forbidden : StatusCodes.Status401Unauthorized;
        if (token is null)
            return http.Response.WriteAsync("Without a token, this silo answers only as localhost.\n");
        http.Response.Headers.WWWAuthenticate = "Basic realm=\"WaterSim\"";
        return http.Response.WriteAsync(
            "Send the token as \"Authorization: Bearer TOKEN\", or as the password with any user name.\n"
        );
    }

    // Otherwise a web page could point a name of its own at 127.0.0.1 and read the studies.
    private static bool NamesLoopback(string host) =>
        host == "localhost" || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private static bool Presents(HttpRequest request, string token)
    {
        Span<byte> decoded = stackalloc byte[1024];
        string offered = request.Headers.Authorization.ToString().Split(' ', 2) switch
        {
            ["Bearer", var bearer] => bearer,
            ["Basic", var basic] when Convert.TryFromBase64String(basic, decoded, out int length) => Encoding
                .UTF8.GetString(decoded[..length])
                .Split(':', 2)[^1],
            _ => "",
        };
        return CryptographicOperations.FixedTimeEquals(
            SHA256.HashData(Encoding.UTF8.GetBytes(offered)),
            SHA256.HashData(Encoding.UTF8.GetBytes(token))
        );
    }
}
