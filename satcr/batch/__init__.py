"""Many graphs: on local processes or a Dask cluster, as a stream or as a census that resumes."""
