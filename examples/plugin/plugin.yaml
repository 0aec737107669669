# Synthetic. Build the model first, in this folder:
#   dotnet build -c Release -o bin -p:RestoreAdditionalProjectSources=FOLDER_OF_WATERSIM_PACKAGES
title: How early should a reservoir hedge, by a C# plugin?
seed: 1
model:
  kind: plugin
  assembly: bin/Reservoir.dll
  name: hedging-reservoir
  years: 100
  warmup_years: 10
  parameters: {hedge: 0}
optimize:
  minimize: loss
  over:
    hedge: {min: 0, max: 200}
