"""Running satcr on one graph, a collection or a census, and the folders from which such a run goes on.

One graph:
- `task` is what is to be done with a graph, as a value that can go to a worker. Its kinds are in `solve` and
  `prove`. `single` runs one for a Python program.

A collection, which is the graphs of one command:
- `graphs` reads them, `collection` runs their tasks here or on workers, and `delivery` prints each result and
  has `output_files` write its files. `work_folder` keeps the progress of `solve --work`.

A census, which proves a formula for each of many graphs:
- `census_run` runs it, `census` does the work on each graph, and `census_folder` keeps the results.

Beneath both lie `placement` (where tasks run), `stream` and `on_worker` (to the workers and back), `journal`
(results that survive a kill) and `messages` (what a run tells the user).
"""
