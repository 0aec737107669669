using System.Text;
using WaterSim.Cli;
using WaterSim.Cli.Terminal;

if (OperatingSystem.IsWindows())
    Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

using var interruption = new Interruption();
return await Tool.RunAsync(args, interruption.Token);
