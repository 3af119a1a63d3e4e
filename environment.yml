# The dependencies of pyproject.toml, for conda. In the checkout:
#   conda env create --file environment.yml && conda activate betaflow && pip install --no-deps --editable .
name: betaflow
channels: [conda-forge, bioconda, nodefaults]
dependencies:
  - python>=3.11
  - pip
  - jinja2>=3.1
  - matplotlib>=3.9
  - numpy>=2.0
  - pandas>=2.2
  - pyarrow>=17
  - pydantic>=2.9
  - pyyaml>=6.0
  - scipy>=1.15
  - snakemake>=9.27,<10
