mod goto;
mod references;
mod rename;
