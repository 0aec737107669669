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
            var authority = X509Certificate2.CreateFromPem(
                File.ReadAllText(Path.Combine(folder, $"{Certificates.Authority}.crt"))
            );
            using var pem = X509Certificate2.CreateFromPemFile(
                Path.Combine(folder, $"{role}.crt"),
                Path.Combine(folder, $"{role}.key")
            );
            if (pem.NotAfter < DateTime.Now)
                throw new InputException(
                    new Location(folder),
                    $"{role}.crt expired on {pem.NotAfter:yyyy-MM-dd}.",
                    "Make new certificates with \"watersim certificates\"."
                );

            // Windows cannot use a key for TLS until it has been through this form.
            return new MutualTls(authority, X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null));
        }
        catch (Exception exception)
            when (exception is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException
            )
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
        options.ClientCertificateMode = options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.OnAuthenticateAsClient = (_, client) =>
        {
            // A client's certificate must not pass for a silo's.
            client.TargetHost = "localhost";
            (
                (System.Net.Security.SslClientAuthenticationOptions)client.SslClientAuthenticationOptions
            ).CertificateChainPolicy = Policy(Certificates.ServerUse);
        };
        options.RemoteCertificateValidation = (certificate, chain, _) =>
            IsTrusted(certificate, chain?.ChainPolicy.ApplicationPolicy);
    }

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
