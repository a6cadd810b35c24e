#!/usr/bin/env python3
"""Writes REVISION.rs, which compiles only while the crate still has the API of that revision.

    .ci/api/record.py REVISION

Each line uses one path, calls one function with its released signature and bounds, or requires some
traits of one type. The compiler is then the judge, so a looser bound or a renamed private type
passes. Lines that do not compile with the revision itself are left out, and listed on stderr
unless they only show that some policy lacks an auto trait.
"""

import itertools
import json
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

HERE = Path(__file__).resolve().parent
# An item is recorded under the first of these that has it.
FEATURES = ["", "std", "timer", "blocking", "diagnostics"]
UNSTABLE_OR_USELESS = {"Freeze", "UnsafeUnpin", "StructuralPartialEq", "Drop"}
POLICY_TRAITS = {"Policy", "RwPolicy", "Discipline"}


class Private(Exception):
    """A user could not write this type or bound."""


def only(tagged):
    """The tag and the content of one of rustdoc's enums."""
    return (tagged, None) if isinstance(tagged, str) else next(iter(tagged.items()))


def angled(parts):
    return f"<{', '.join(parts)}>" if parts else ""


class Api:
    def __init__(self, rustdoc):
        self.index = {int(id): item for id, item in rustdoc["index"].items()}
        self.foreign = {int(id): item["path"] for id, item in rustdoc["paths"].items() if item["crate_id"]}
        self.paths = {}
        self.find_paths(rustdoc["root"], "w")
        # What `Self` and the policy parameters stand for in the line that is being written.
        self.names = {}

    def find_paths(self, id, path):
        kind, inner = only(self.index[id]["inner"])
        self.paths.setdefault(id, []).append(path)
        for child in inner["items"] if kind == "module" else []:
            kind, inner = only(self.index[child]["inner"])
            if kind == "use":
                self.find_paths(inner["id"], f"{path}::{inner['name']}")
            else:
                self.find_paths(child, f"{path}::{self.index[child]['name']}")

    def inner(self, id):
        return only(self.index[id]["inner"])

    # Types and bounds, as source text.

    def path(self, path, more=()):
        if path["id"] in self.paths:
            name = min(self.paths[path["id"]], key=len)
        elif path["id"] in self.foreign:
            crate, *modules, last = self.foreign[path["id"]]
            name = "::".join(["std" if crate in ("core", "alloc") else crate, *modules[:1], last])
        else:
            raise Private(path["path"])
        kind, args = only(path["args"] or {"angle_bracketed": {"args": [], "constraints": []}})
        if kind == "parenthesized":
            return name + self.call(args["inputs"], args["output"])
        parts = [*map(self.argument, args["args"]), *map(self.constraint, args["constraints"]), *more]
        return name + angled(parts)

    def call(self, inputs, output):
        return f"({', '.join(map(self.type, inputs))})" + (f" -> {self.type(output)}" if output else "")

    def argument(self, argument):
        kind, inner = only(argument)
        return self.type(inner) if kind == "type" else inner["expr"] if kind == "const" else inner

    def constraint(self, constraint):
        kind, inner = only(constraint["binding"])
        value = f" = {self.type(inner['type'])}" if kind == "equality" else f": {self.bounds(inner)}"
        return constraint["name"] + value

    def binder(self, parameters):
        return f"for{angled([each['name'] for each in parameters])} " if parameters else ""

    def bounds(self, bounds):
        def bound(kind, inner):
            if kind == "use":
                return f"use<{', '.join(only(each)[1] for each in inner)}>"
            if kind == "outlives":
                return inner
            maybe = "?" if inner["modifier"] == "maybe" else ""
            return self.binder(inner["generic_params"]) + maybe + self.path(inner["trait"])

        return " + ".join(bound(*only(each)) for each in bounds)

    def type(self, type):
        kind, inner = only(type)
        match kind:
            case "generic" | "primitive":
                return self.names.get(inner, inner)
            case "resolved_path":
                return self.path(inner)
            case "tuple":
                return f"({', '.join(map(self.type, inner))}{',' if len(inner) == 1 else ''})"
            case "slice":
                return f"[{self.type(inner)}]"
            case "array":
                return f"[{self.type(inner['type'])}; {inner['len']}]"
            case "borrowed_ref":
                lifetime = inner["lifetime"] + " " if inner["lifetime"] else ""
                return f"&{lifetime}{'mut ' * inner['is_mutable']}{self.type(inner['type'])}"
            case "impl_trait":
                return f"impl {self.bounds(inner)}"
            case "function_pointer":
                inputs = [type for _, type in inner["sig"]["inputs"]]
                return f"{self.binder(inner['generic_params'])}fn{self.call(inputs, inner['sig']['output'])}"
            case "dyn_trait":
                traits = [self.path(each["trait"]) for each in inner["traits"]]
                return f"(dyn {' + '.join(traits + [inner['lifetime']] * bool(inner['lifetime']))})"
            case "qualified_path":
                owner, trait = self.type(inner["self_type"]), inner["trait"]
                if trait and trait["path"]:
                    owner = f"<{owner} as {self.path(trait)}>"
                return f"{owner}::{inner['name']}"
        raise NotImplementedError(kind)

    def generics(self, *all_generics, skip_private=False):
        """The parameter list and the `where` clause."""
        lifetimes, others, clauses = [], [], []
        for parameter in (each for generics in all_generics for each in generics["params"]):
            name, (kind, inner) = parameter["name"], only(parameter["kind"])
            if kind == "lifetime":
                lifetimes.append(name + "".join(f": {each}" for each in inner["outlives"]))
            elif kind == "const":
                others.append(f"const {name}: {self.type(inner['type'])}")
            elif not inner["is_synthetic"] and name not in self.names:
                others.append(name + (f": {self.bounds(inner['bounds'])}" if inner["bounds"] else ""))
        for predicate in (each for generics in all_generics for each in generics["where_predicates"]):
            inner = predicate["bound_predicate"]
            try:
                if inner["type"].get("generic", "Self") not in self.names.keys() - {"Self"}:
                    subject = self.binder(inner["generic_params"]) + self.type(inner["type"])
                    clauses.append(f"{subject}: {self.bounds(inner['bounds'])}")
            except Private:
                if not skip_private:
                    raise
        return angled(lifetimes + others), f" where {', '.join(clauses)}" if clauses else ""

    # Lines. `$F` is a name that has yet to be numbered.

    def function(self, callee, inner, *outer_generics):
        header, signature = inner["header"], inner["sig"]
        parameters, where = self.generics(*outer_generics, inner["generics"])
        types = [self.type(type) for _, type in signature["inputs"]]
        names = "abcdefgh"[: len(types)]
        output = f" -> {self.type(signature['output'])}" if signature["output"] else ""
        # A wrapper has no `self` from which to take the lifetime of its output.
        if signature["inputs"] and signature["inputs"][0][0] == "self" and "&" in types[0]:
            if "&'" not in types[0]:
                types[0] = types[0].replace("&", "&'s ", 1)
                parameters = "<'s, " + parameters[1:] if parameters else "<'s>"
                output = output.replace("'_", "'s").replace("&", "&'s ").replace("&'s '", "&'")
        kind = "const " * header["is_const"] + "async " * header["is_async"]
        arguments = ", ".join(f"{name}: {type}" for name, type in zip(names, types))
        body = f"{callee}({', '.join(names)})" + ".await" * header["is_async"]
        return f"{kind}fn $F{parameters}({arguments}){output}{where} {{ {body} }}"

    def policies(self, generics):
        """Each way to fill in the policy parameters, whose auto traits hang on private types."""
        choices = {}
        for parameter in generics["params"]:
            for bound in parameter["kind"].get("type", {}).get("bounds", []):
                trait = bound.get("trait_bound", {}).get("trait")
                if trait and trait["path"].split("::")[-1] in POLICY_TRAITS:
                    impls = self.inner(trait["id"])[1]["implementations"]
                    choices[parameter["name"]] = [self.type(self.inner(id)[1]["for"]) for id in impls]
        return [dict(zip(choices, choice)) for choice in itertools.product(*choices.values())]

    def trait_impl(self, impl, is_auto):
        """A function that returns the type as an `impl Trait`."""
        owner = self.names["Self"] = self.type(impl["for"])
        parameters, where = self.generics(impl["generics"], skip_private=is_auto)
        items = [self.index[id] for id in impl["items"]]
        associated = [
            f"{item['name']} = {self.type(item['inner']['assoc_type']['type'])}"
            for item in items
            if "assoc_type" in item["inner"] and not self.is_hidden(impl["trait"], item)
        ]
        return self.returning(parameters, owner, self.path(impl["trait"], associated), where)

    def returning(self, parameters, owner, trait, where):
        return f"fn $F{parameters}(a: Box<{owner}>) -> Box<impl ?Sized + ", trait, f">{where} {{ a }}"

    def unpin(self, impl, generics):
        parameters, where = self.generics(generics)
        types = [each["name"] for each in generics["params"] if "type" in each["kind"]]
        clauses = "".join(f" {each}: Unpin," for each in types if each not in self.names)
        where = f" where{clauses}{where.removeprefix(' where')}"
        return (*self.returning(parameters, self.type(impl["for"]), "Unpin", where), "auto")

    def is_hidden(self, trait, item):
        declared = self.inner(trait["id"])[1]["items"] if trait["id"] in self.paths else None
        return declared is not None and all(self.index[id]["name"] != item["name"] for id in declared)

    def members(self, owner, ids, generics):
        for id in ids:
            (kind, inner), callee = self.inner(id), f"<{owner}>::{self.index[id]['name']}"
            if kind == "function":
                yield lambda: self.function(callee, inner, generics)
            elif kind == "assoc_const":
                parameters, where = self.generics(generics)
                yield lambda: f"const fn $F{parameters}() -> {self.type(inner['type'])}{where} {{ {callee} }}"

    def impl(self, impl, owner_generics):
        name = impl["trait"] and impl["trait"]["path"].split("::")[-1]
        if impl["blanket_impl"] or impl["is_negative"] or name in UNSTABLE_OR_USELESS:
            return
        self.names = {}
        if not impl["trait"]:
            self.names["Self"] = self.type(impl["for"])
            yield from self.members(self.names["Self"], impl["items"], impl["generics"])
        elif name == "Unpin" and "__Origin" in str(impl["generics"]):
            # That of `pin_project!` hangs on a private type, so ask with parameters that are `Unpin`.
            for self.names in self.policies(owner_generics):
                yield lambda: self.unpin(impl, owner_generics)
        elif not impl["is_synthetic"]:
            yield lambda: self.trait_impl(impl, False)
        else:
            # Rustdoc leaves out the type's own bounds.
            generics = {**impl["generics"], "params": owner_generics["params"]}
            generics["where_predicates"] = generics["where_predicates"] + owner_generics["where_predicates"]
            for self.names in self.policies(owner_generics):
                yield lambda: (*self.trait_impl({**impl, "generics": generics}, True), "auto")

    def shape(self, path, item):
        """Takes a struct or an enum apart, which fails if a field or a variant has come or gone."""
        kind, inner = only(item["inner"])
        parameters, where = self.generics(inner["generics"])

        def arm(name, fields):
            kind, fields = only(fields)
            ids = fields["fields"] if isinstance(fields, dict) else fields or []
            if None in ids or isinstance(fields, dict) and fields["has_stripped_fields"]:
                return None
            pattern = ", ".join(f"{self.index[id]['name']}: f{n}" for n, id in enumerate(ids))
            uses = "".join(f"let _: {self.type(self.inner(id)[1])} = f{n}; " for n, id in enumerate(ids))
            return f"{name} {{ {pattern} }} => {{ {uses}}}"

        if kind == "struct":
            arms = [arm(path, inner["kind"])]
        else:
            arms = [arm(f"{path}::{self.index[id]['name']}", self.inner(id)[1]["kind"]) for id in inner["variants"]]
        if "non_exhaustive" in str(item["attrs"]):
            arms.append("_ => {}" if kind == "enum" else None)
        if None not in arms:
            owner = path + angled([each["name"] for each in inner["generics"]["params"]])
            return f"fn $F{parameters}(a: {owner}){where} {{ match a {{ {' '.join(arms)} }} }}"

    def writers(self, id):
        path, (kind, inner) = min(self.paths[id], key=len), self.inner(id)
        self.names = {}
        for each in self.paths[id]:
            yield lambda: f"const _: () = {{ use {each}; }};" if each != "w" else None
        if kind == "function":
            yield lambda: self.function(path, inner)
        elif kind == "type_alias":
            parameters, where = self.generics(inner["generics"])
            alias = path + angled([each["name"] for each in inner["generics"]["params"]])
            yield lambda: f"fn $F{parameters}(a: {alias}) -> {self.type(inner['type'])}{where} {{ a }}"
        elif kind == "trait":
            bound = {"trait_bound": {"trait": {"id": id, "args": None}, "generic_params": [], "modifier": "none"}}
            this = {"name": "This", "kind": {"type": {"bounds": [bound], "is_synthetic": False}}}
            self.names["Self"] = "This"
            yield from self.members(f"This as {path}", inner["items"], {"params": [this], "where_predicates": []})
            for impl in inner["implementations"]:
                yield from self.impl(self.inner(impl)[1], None)
        elif kind in ("struct", "enum"):
            yield lambda: self.shape(path, self.index[id])
            for impl in inner["impls"]:
                yield from self.impl(self.inner(impl)[1], inner["generics"])

    def lines(self):
        for id in self.paths:
            for write in self.writers(id):
                try:
                    line = write()
                except Private as name:
                    print(f"left out: a part of {self.paths[id][0]}\n    {name} is private", file=sys.stderr)
                    continue
                if line:
                    yield (line, "", "") if isinstance(line, str) else line


def source(lines, preamble="use wakeline as w;\n"):
    numbered = (line.replace("$F", f"f{number}") for number, line in enumerate(lines))
    return preamble + "\n".join(numbered) + "\n"


def cargo(directory, feature, *arguments, **environment):
    command = ["cargo", *arguments, "--no-default-features", "--features", feature]
    return subprocess.run(command, cwd=directory, env=os.environ | environment, capture_output=True, text=True)


def compiling(lines, checker, feature):
    """Those of `lines` that compile. One kind of error can hide another, so it takes several rounds."""
    while True:
        (checker / "lib.rs").write_text(source("".join(line[:3]) for line in lines))
        result = cargo(checker, feature, "check", "--message-format=json")
        if result.returncode == 0:
            return lines
        failed = {}
        for message in (json.loads(each).get("message") for each in result.stdout.splitlines()):
            for span in message["spans"] if message and message["level"] == "error" else []:
                if span["is_primary"] and span["file_name"] == "lib.rs":
                    failed[lines[span["line_start"] - 2]] = message["message"]
        assert failed, result.stderr
        for line, error in failed.items():
            if line[-1] != "auto":
                print(f"left out: {''.join(line)}\n    {error}", file=sys.stderr)
        lines = [line for line in lines if line not in failed]


def joined(lines):
    """Makes one line of all the traits that a type has under the same bounds."""
    traits = {}
    for before, trait, after, *_ in lines:
        traits.setdefault((before, after), {})[trait] = None
    return [before + " + ".join(all) + after for (before, after), all in traits.items()]


def main(revision):
    with tempfile.TemporaryDirectory() as release:
        archive = subprocess.check_output(["git", "archive", revision], cwd=HERE.parent.parent)
        subprocess.run(["tar", "x"], input=archive, cwd=release, check=True)
        checker = Path(release, ".ci/checker")
        checker.mkdir(parents=True)
        # An older release lacks some features, and its checker's manifest must not name those.
        offered = tomllib.loads(Path(release, "Cargo.toml").read_text())["features"]
        lacking = [feature for feature in FEATURES if feature and feature not in offered]
        manifest = [line for line in (HERE / "Cargo.toml").read_text().splitlines() if line.split(" ")[0] not in lacking]
        (checker / "Cargo.toml").write_text("\n".join([*manifest, "[workspace]\n"]))
        shutil.copy(Path(release, "Cargo.lock"), checker)
        seen, text = set(), [f"// Written by `record.py {revision}`.", ""]
        for feature in (each for each in FEATURES if each not in lacking):
            unstable = {"RUSTC_BOOTSTRAP": "1", "RUSTDOCFLAGS": "-Zunstable-options --output-format json"}
            cargo(release, feature, "doc", "-p", "wakeline", "--no-deps", **unstable).check_returncode()
            api = Api(json.loads(Path(release, "target/doc/wakeline.json").read_text()))
            lines = [line for line in dict.fromkeys(api.lines()) if line not in seen]
            seen.update(lines)
            if lines := joined(compiling(lines, checker, feature)):
                gate = f'#[cfg(feature = "{feature}")]\n' if feature else ""
                text.append(f"{gate}mod with_{feature or 'no_feature'} {{\n{source(lines)}}}\n")
    (HERE / f"{revision}.rs").write_text("\n".join(text))


if __name__ == "__main__":
    main(*sys.argv[1:])
