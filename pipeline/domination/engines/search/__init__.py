"""Branch and cut for set cover, with component caching. All but `engine` is compiled by numba."""
