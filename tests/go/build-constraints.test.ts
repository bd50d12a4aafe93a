import { expect, test } from "vitest";
import { BuildConstraint, USUAL_BUILD } from "../../dist/src/go/index.js";

const constraintOf = (path, header = "") => new BuildConstraint(path, `${header}\n\npackage p\n`);

test.for([
  ["a.go", "", true],
  ["a_linux.go", "", true],
  ["a_windows.go", "", false],
  ["dir/a_windows_test.go", "", false],
  ["a_linux_arm64.go", "", false],
  ["a_arm64.go", "", false],
  ["windows.go", "", true],
  ["a_windows_helper.go", "", true],
  ["a_unix.go", "", true],
  ["a.go", "//go:build unix && !darwin", true],
  ["a.go", "//go:build windows || linux && amd64", true],
  ["a.go", "//go:build (windows || linux) && arm64", false],
  ["a.go", "//go:build !(js && wasm)", true],
  ["a.go", "//go:build integration", false],
  ["a.go", "//go:build !go1.18", false],
  ["a_linux.go", "//go:build arm64 || windows", false],
  ["a.go", "// +build windows linux,amd64", true],
  ["a.go", "// +build linux\n// +build arm64", false],
  ["a.go", "//go:build linux\n// +build windows", true],
  ["a.go", "// go:build windows", true],
])("%s with %j is in the usual build: %s", ([path, header, expected]) => {
  expect(constraintOf(path, header).allows(USUAL_BUILD)).toBe(expected);
});

test("a build line counts only above the package clause, with either line end", () => {
  expect(new BuildConstraint("a.go", "package p\n\n//go:build windows\n").allows(USUAL_BUILD)).toBe(true);
  expect(new BuildConstraint("a.go", "//go:build windows\r\n\r\npackage p\r\n").allows(USUAL_BUILD)).toBe(false);
});

test.for([
  ["a_windows_arm64.go", "", { os: "windows", arch: "arm64", flipped: new Set() }],
  ["a.go", "//go:build !linux && !cgo && debug", { os: "darwin", arch: "amd64", flipped: new Set(["cgo", "debug"]) }],
  ["a_linux.go", "//go:build windows", undefined],
])("%s with %j has the build %o", ([path, header, build]) => {
  expect(constraintOf(path, header).findBuild()).toEqual(build);
});

test.for([
  ["//go:build go1.21", "1.21"],
  ["//go:build go1.22 && linux", "1.22"],
  ["//go:build linux && go1.22", "1.22"],
  ["//go:build go1.21 || linux", undefined],
  ["//go:build !go1.22", undefined],
])("%j asks for Go %s", ([header, version]) => expect(constraintOf("a.go", header).goVersion).toBe(version));

test("`ignore` sets a file apart, and `!ignore` does not", () => {
  const ignored = ["//go:build ignore", "//go:build !ignore"].map((header) => constraintOf("a.go", header).isIgnored);
  expect(ignored).toEqual([true, false]);
});
