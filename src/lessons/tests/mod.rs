mod claims;
mod comparisons;
mod own_files;
mod tasks;
mod work;
