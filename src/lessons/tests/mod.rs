mod claims;
mod comparisons;
mod own_files;
