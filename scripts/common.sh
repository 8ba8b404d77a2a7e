# What the scripts share. All of it prints to standard error, which leaves standard output to the program.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=$root/build
mypy=mypy==2.5.0

# install_packages STEP...: installs those packages of these steps that are missing.
install_packages() {
  # Without apt, CMake will name whatever it lacks.
  command -v apt-get >/dev/null || return 0
  local step package missing=() as_root=()
  while read -r step package; do
    [[ " $* " == *" $step "* ]] || continue
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done <"$root/scripts/packages.txt"
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2 </dev/null
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 </dev/null
}

# install_from_npm NAME@VERSION...: each has a folder of its own, as npm removes what it was not asked for.
install_from_npm() {
  local package folder
  for package in "$@"; do
    folder=$build/npm/${package%@*}
    [[ -d $folder/node_modules/${package%@*} ]] && continue
    command -v npm >/dev/null || install_packages node
    mkdir -p "$folder"
    npm install --prefix "$folder" --no-save --no-audit --no-fund --ignore-scripts "$package" >&2 </dev/null
  done
}

# install_from_pypi NAME==VERSION...: into an environment of its own, in the build folder.
install_from_pypi() {
  local folder=$build/python python=python3 package missing=()
  for package in "$@"; do
    [[ -f $folder/installed/$package ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  # Debian's own is the one whose venv module the scripts install.
  [[ ! -x /usr/bin/python3 ]] || python=/usr/bin/python3
  [[ -x $folder/bin/pip ]] || "$python" -m venv "$folder" >&2
  "$folder/bin/pip" install --quiet --disable-pip-version-check "${missing[@]}" >&2 </dev/null
  mkdir -p "$folder/installed"
  touch "${missing[@]/#/$folder/installed/}"
}

# configure OPTION...: a folder that plain CMake has made keeps its generator.
configure() {
  local generator=()
  [[ -f $build/CMakeCache.txt ]] || generator=(-G Ninja)
  cmake -S "$root" -B "$build" "${generator[@]}" --log-level=WARNING \
    ${DECKMESH_WERROR:+"-DDECKMESH_WERROR=$DECKMESH_WERROR"} "$@" >&2
}

# configure_all: with the tests, the benchmarks and the Python module.
configure_all() {
  install_packages build python test
  install_from_pypi nanobind==3.1.0 numpy==2.4.6
  configure -DDECKMESH_TESTS=ON -DDECKMESH_PYTHON=ON -DPython_EXECUTABLE="$build/python/bin/python"
}

# compile TARGET: says nothing if there is nothing to do.
compile() {
  cmake --build "$build" --parallel "$(nproc)" --target "$1" </dev/null |
    sed -u -e '/^ninja: no work to do/d' -e '/Re-checking globbed directories/d' >&2
}
