# Snakemake reads these defaults along with the Snakefile. The command line overrides them.
cores: all
rerun-incomplete: true
