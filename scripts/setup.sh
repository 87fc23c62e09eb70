# Sourced by scripts/test and .ci/run, from the root of the clone.

command -v go >/dev/null || PATH=$PATH:/usr/local/go/bin
if ! command -v go >/dev/null; then
  echo "Go is not on PATH: install the version that go.mod names, or a later one." >&2
  exit 1
fi

python_packages=(python3-grpcio python3-protobuf python3-pandas python3-matplotlib python3-venv
  python3-networkx python3-scipy python3-geopandas)

# apt_install PACKAGE... installs those Debian packages that are not there yet.
apt_install() {
  if ! command -v apt-get >/dev/null; then
    [ $# -eq 0 ] || echo "Some tests need your system's counterparts of these Debian packages: $*" >&2
    return 0
  fi
  local package missing=() as_root=()
  for package; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  echo "Installing ${missing[*]}" >&2
  [ "$(id -u)" -eq 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq -y --no-install-recommends -o DPkg::Lock::Timeout=120 "${missing[@]}" >/dev/null
}
