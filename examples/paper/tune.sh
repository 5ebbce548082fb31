#!/bin/sh
# Takes the experiment from a console capture to a report and a tuned spec, and
# boots it again on that spec. It works on a copy, in the folder that it is given.
set -eu

mkdir -p "${1:?usage: tune.sh FOLDER}/examples"
cp -R "$(dirname "$0")" "$1/examples/"
printf 'module github.com/mmgen/mmgen\n\ngo 1.26\n' >"$1/go.mod"
cd "$1"
paper=./examples/paper
set -x

# The spec ends in its features.
printf '  trace: true\ntrace_events: 2048\n' >>$paper/reclaiming/mmgen.yaml
mmgen generate $paper/reclaiming
mmgen generate $paper/plain
mmgen build --spec $paper/reclaiming --tags trace -o traced.elf $paper
mmgen run --timeout 10m traced.elf >console.txt

mmgen replay console.txt --html report.html
mmgen tune console.txt -o tuned.yaml

mmgen generate tuned.yaml -o $paper/reclaiming
mmgen build --spec tuned.yaml -o tuned.elf $paper
mmgen run --timeout 10m tuned.elf
