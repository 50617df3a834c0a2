#!/bin/sh
# Runs the pinned Maven, fetching it once into the user's Maven folder.
set -eu

version=3.9.16
sha512=831a8591fe20c8243b1dbe7d71e3244f31d1665b0804b2e825e38cbbe5ce0cafb8338851f90780735568773e0a6cd07bbec107cda0b896b008b861075358b6f6
archive=apache-maven-$version-bin.tar.gz
cache=${MAVEN_USER_HOME:-$HOME/.m2}/wrapper/wotdir
maven=$cache/apache-maven-$version

# In an ASCII locale, Java would build a native executable that can never open a file such as Küche.json.
case $(locale charmap 2>/dev/null) in
  ANSI_X3.4-1968 | US-ASCII | '') export LC_ALL=C.UTF-8 ;;
esac

fail() {
  echo "mvnw: $*" >&2
  exit 1
}

# An installed Maven goes first, since it obeys the user's mirror and proxy settings.
download() {
  url=https://archive.apache.org/dist/maven/maven-3/$version/binaries/$archive
  if command -v mvn >/dev/null 2>&1 && mvn -B -q org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy \
    -Dartifact=org.apache.maven:apache-maven:$version:tar.gz:bin -DoutputDirectory=.; then
    return
  elif command -v curl >/dev/null 2>&1; then
    curl -fsSL -o $archive $url
  else
    wget -q -O $archive $url
  fi
}

checksum() {
  if command -v sha512sum >/dev/null 2>&1; then sha512sum "$1"; else shasum -a 512 "$1"; fi | cut -d ' ' -f 1
}

if [ ! -x "$maven/bin/mvn" ]; then
  echo "mvnw: fetching Maven $version" >&2
  mkdir -p "$cache"
  (
    work=$(mktemp -d "$cache/download.XXXXXX")
    trap 'rm -rf "$work"' EXIT
    cd "$work"
    download >&2 || fail "Maven $version could not be fetched; install Maven, curl or wget, and check the network."
    [ "$(checksum $archive)" = $sha512 ] || fail "$archive does not have the expected SHA-512."
    tar -xzf $archive
    [ -d "$maven" ] || mv apache-maven-$version "$maven"
  )
fi

exec "$maven/bin/mvn" "$@"
