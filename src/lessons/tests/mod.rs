mod claims;
mod own_files;
