using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;
using WaterSim.Core.Input;

namespace WaterSim.Cluster.Security;

/// <summary>
/// One party's certificate, and the one authority that it trusts. Silos come and go at any address, so host names are
/// not checked: being signed by the cluster's own authority is what counts.
/// </summary>
internal sealed class MutualTls(X509Certificate2 authority, X509Certificate2 own)
{
    public X509Certificate2 Own => own;

    /// <param name="role"><see cref="Certificates.Silo"/> or <see cref="Certificates.Client"/>.</param>
    public static MutualTls Load(string folder, string role)
    {
        try
        {
            string authorityPem = File.ReadAllText(Path.Combine(folder, $"{Certificates.Authority}.crt"));
            return new MutualTls(X509Certificate2.CreateFromPem(authorityPem), LoadOwn(folder, role));
        }
        catch (Exception exception) when (IsUnreadable(exception))
        {
            throw new InputException(
                new Location(folder),
                $"The certificates cannot be read: {exception.Message}",
                $"Name the \"{role}\" folder that \"watersim certificates\" made."
            );
        }
    }

    public void Configure(TlsOptions options)
    {
        options.LocalCertificate = own;
        options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.OnAuthenticateAsClient = (_, client) =>
        {
            client.TargetHost = "localhost";

            // A client's certificate must not pass for a silo's.
            var ssl = (SslClientAuthenticationOptions)client.SslClientAuthenticationOptions;
            ssl.CertificateChainPolicy = Policy(Certificates.ServerUse);
        };
        options.RemoteCertificateValidation = (certificate, chain, _) =>
            IsTrusted(certificate, chain?.ChainPolicy.ApplicationPolicy);
    }

    private static X509Certificate2 LoadOwn(string folder, string role)
    {
        string path = Path.Combine(folder, role);
        using var pem = X509Certificate2.CreateFromPemFile($"{path}.crt", $"{path}.key");
        if (pem.NotAfter < DateTime.Now)
        {
            throw new InputException(
                new Location(folder),
                $"{role}.crt expired on {pem.NotAfter:yyyy-MM-dd}.",
                "Make new certificates with \"watersim certificates\"."
            );
        }

        // Windows cannot use a key for TLS until it has been through this format.
        return X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), password: null);
    }

    private static bool IsUnreadable(Exception exception) =>
        exception is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException;

    private bool IsTrusted(X509Certificate2 certificate, OidCollection? uses)
    {
        using var chain = new X509Chain { ChainPolicy = Policy([.. uses?.Cast<Oid>() ?? []]) };
        return chain.Build(certificate);
    }

    private X509ChainPolicy Policy(params Oid[] uses)
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.CustomTrustStore.Add(authority);
        foreach (var use in uses)
            policy.ApplicationPolicy.Add(use);
        return policy;
    }
}
