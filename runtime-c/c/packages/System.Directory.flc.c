/* The external operations of the package `directory`. */
#define FLC_MODULE "System.Directory"
#include <flc.h>

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static FlcValue is_of_kind(FlcValue path, mode_t kind) {
  struct stat file;
  return flc_from_bool(stat(flc_to_string(path), &file) == 0 && (file.st_mode & S_IFMT) == kind);
}

FLC_EXTERNAL(prim_doesFileExist, path) { return is_of_kind(path, S_IFREG); }
FLC_EXTERNAL(prim_doesDirectoryExist, path) { return is_of_kind(path, S_IFDIR); }

static struct stat status_of(FlcValue path, const char *wanted) {
  const char *name = flc_to_string(path);
  struct stat file;
  flc_settle(name, FLC_READ);
  if (stat(name, &file) != 0) flc_system_error("cannot find the %s of %s", wanted, name);
  return file;
}

FLC_EXTERNAL(prim_fileSize, path) { return flc_from_int(status_of(path, "size").st_size); }

FLC_EXTERNAL(prim_getModificationTime, path) {
  return flc_construct("Data.Time.CTime", flc_from_int(status_of(path, "modification time").st_mtime));
}

FLC_EXTERNAL(getCurrentDirectory) {
  char *name = getcwd(NULL, 0);
  if (!name) flc_system_error("cannot find the current directory");
  FlcValue path = flc_from_string(name);
  free(name);
  return path;
}

FLC_EXTERNAL(prim_setCurrentDirectory, path) {
  const char *name = flc_to_string(path);
  if (chdir(name) != 0) flc_system_error("cannot change to the directory %s", name);
  return flc_unit();
}

/* As in PAKCS, the names that start with a dot come first. */
static int in_order(const struct dirent **a, const struct dirent **b) {
  const char *x = (*a)->d_name, *y = (*b)->d_name;
  return (*x == '.') == (*y == '.') ? strcmp(x, y) : *x == '.' ? -1 : 1;
}

FLC_EXTERNAL(prim_getDirectoryContents, path) {
  const char *name = flc_to_string(path);
  struct dirent **entries;
  int count = scandir(name, &entries, NULL, in_order);
  if (count < 0) flc_system_error("cannot list the directory %s", name);
  FlcValue names = flc_nil();
  while (count--) {
    names = flc_cons(flc_from_string(entries[count]->d_name), names);
    free(entries[count]);
  }
  free(entries);
  return names;
}

FLC_EXTERNAL(prim_createDirectory, path) {
  const char *name = flc_to_string(path);
  if (mkdir(name, 0777) != 0) flc_system_error("cannot create the directory %s", name);
  return flc_unit();
}

FLC_EXTERNAL(prim_removeDirectory, path) {
  const char *name = flc_to_string(path);
  if (rmdir(name) != 0) flc_system_error("cannot remove the directory %s", name);
  return flc_unit();
}

FLC_EXTERNAL(prim_renameDirectory, from, to) {
  const char *old = flc_to_string(from), *new = flc_to_string(to);
  flc_settle_all();
  if (rename(old, new) != 0) flc_system_error("cannot rename the directory %s to %s", old, new);
  return flc_unit();
}

FLC_EXTERNAL(prim_removeFile, path) {
  const char *name = flc_to_string(path);
  flc_settle(name, FLC_WRITE);
  if (unlink(name) != 0) flc_system_error("cannot remove %s", name);
  return flc_unit();
}

FLC_EXTERNAL(prim_renameFile, from, to) {
  const char *old = flc_to_string(from), *new = flc_to_string(to);
  flc_settle(old, FLC_WRITE);
  flc_settle(new, FLC_WRITE);
  if (rename(old, new) != 0) flc_system_error("cannot rename %s to %s", old, new);
  return flc_unit();
}
