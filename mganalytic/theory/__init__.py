"""The mathematics alone, one module for each section of the paper: values in, values out."""
