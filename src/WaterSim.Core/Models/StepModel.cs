using System.Runtime.InteropServices;
using WaterSim.Core.Random;

namespace WaterSim.Core.Models;

/// <summary>
/// The easy way to write a model: say how it starts and what one step does. Averaging, saving and restoring are done
/// for it.
/// </summary>
/// <typeparam name="TState">
/// All that one step passes to the next: a number, or a struct of numbers. Keep no state in the model's own fields.
/// </typeparam>
public abstract class StepModel<TState> : IModel
    where TState : unmanaged
{
    /// <summary>Describes the model.</summary>
    /// <param name="setup">From the study.</param>
    /// <param name="stepsPerYear">1 for years, 12 for months.</param>
    /// <param name="outputs">What each step yields. An observation is its total for an average year.</param>
    protected StepModel(ModelSetup setup, int stepsPerYear, params IReadOnlyList<Output> outputs) =>
        Info = new ModelInfo
        {
            Outputs = outputs,
            StepsPerYear = stepsPerYear,
            Steps = (long)setup.Years * stepsPerYear,
            WarmupSteps = (long)setup.WarmupYears * stepsPerYear,
        };

    /// <inheritdoc/>
    public ModelInfo Info { get; }

    /// <inheritdoc/>
    public IRun CreateRun() => new StepModelRun(this);

    /// <summary>The state before the first step.</summary>
    protected abstract TState Start(ReadOnlySpan<double> parameters);

    /// <summary>Simulates one step, and returns the state after it.</summary>
    /// <param name="state">The state before it.</param>
    /// <param name="parameters">
    /// They may differ from the last step's, since an optimisation moves them as it goes.
    /// </param>
    /// <param name="streams">
    /// Draw with <c>streams.Stream(channel).Normal(step)</c>, one channel for each source of randomness.
    /// </param>
    /// <param name="step">Counted from 0, warm-up included.</param>
    /// <param name="outputs">This step's amounts; zero until written.</param>
    protected abstract TState Step(
        TState state,
        ReadOnlySpan<double> parameters,
        RandomStreams streams,
        long step,
        Span<double> outputs
    );

    private sealed class StepModelRun(StepModel<TState> model) : IRun
    {
        private readonly double[] totals = new double[model.Info.Outputs.Count];
        private readonly double[] amounts = new double[model.Info.Outputs.Count];
        private double[] parameterValues = [];
        private RandomStreams random;
        private StepPosition position;

        public void Start(ReadOnlySpan<double> parameters, RandomStreams streams)
        {
            SetParameters(parameters);
            random = streams;
            position = new StepPosition { State = model.Start(parameters) };
            Array.Clear(totals);
        }

        public void SetParameters(ReadOnlySpan<double> parameters)
        {
            Array.Resize(ref parameterValues, parameters.Length);
            parameters.CopyTo(parameterValues);
        }

        public void Advance(long steps)
        {
            for (long taken = 0; taken < steps; taken++)
            {
                Array.Clear(amounts);
                position.State = model.Step(position.State, parameterValues, random, position.Step, amounts);
                for (int i = 0; i < totals.Length; i++)
                    totals[i] += amounts[i];
                position.Step++;
            }
        }

        public void Observe(Span<double> outputs)
        {
            double years = Math.Max(1, position.Step - position.PeriodStart) / model.Info.StepsPerYear;
            for (int i = 0; i < totals.Length; i++)
                outputs[i] = totals[i] / years;
            Array.Clear(totals);
            position.PeriodStart = position.Step;
        }

        public byte[] Save() =>
            [
                .. MemoryMarshal.AsBytes(totals.AsSpan()),
                .. MemoryMarshal.AsBytes(new ReadOnlySpan<StepPosition>(in position)),
            ];

        public void Restore(byte[] saved)
        {
            var sums = MemoryMarshal.AsBytes(totals.AsSpan());
            saved.AsSpan(0, sums.Length).CopyTo(sums);
            position = MemoryMarshal.Read<StepPosition>(saved.AsSpan(sums.Length));
        }
    }

    private struct StepPosition
    {
        public long Step;

        /// <summary>The step at which the period being observed began.</summary>
        public long PeriodStart;

        public TState State;
    }
}
