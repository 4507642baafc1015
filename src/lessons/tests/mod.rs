mod claims;
mod comparisons;
mod copies;
mod own_files;
mod tasks;
mod work;
