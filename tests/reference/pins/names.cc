// Prints the names of the distributions and functions in some of JAGS's modules, with their aliases.
// Usage: g++ names.cc -I/usr/include/JAGS -ljags -o names && ./names MODULE.so... | sort -u > names.txt

#include <distribution/DistPtr.h>
#include <distribution/Distribution.h>
#include <dlfcn.h>
#include <function/Function.h>
#include <function/FunctionPtr.h>
#include <iostream>
#include <module/Module.h>

template <class Named> void print(const char *kind, const Named *named) {
  std::cout << kind << ' ' << named->name() << '\n';
  if (!named->alias().empty()) std::cout << kind << ' ' << named->alias() << '\n';
}

int main(int count, char **paths) {
  for (int path = 1; path < count; path++) {
    if (!dlopen(paths[path], RTLD_NOW | RTLD_GLOBAL)) {
      std::cerr << dlerror() << '\n';
      return 1;
    }
  }
  for (jags::Module *module : jags::Module::modules()) {
    for (auto *law : module->distributions()) print("distribution", law);
    for (auto *function : module->functions()) print("function", function);
  }
}
