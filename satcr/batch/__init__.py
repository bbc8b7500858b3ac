"""Many graphs: on local processes or a Dask cluster, as a stream or as a census that resumes."""

ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
"""satcr's matrices are small, and idle BLAS threads spin on cores that other work needs."""
