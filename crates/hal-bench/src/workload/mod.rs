//! Seeded workspaces, in HAL and in Python of the same shape.

mod sections;
mod template;
#[cfg(test)]
mod tests;

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use fastrand::Rng;

use self::sections::{BODY, ENTRY, Section, TABLE};
use self::template::{Callee, Filler, WORDS};

/// Imports reach forward only within a group of this many modules, so that a workspace of one
/// group is the start of every larger one.
pub const GROUP: usize = 29;

const MAX_ROWS: usize = 7;
const HEADER_LINES: usize = 14;

const PYTHON_IMPORTS: &str = "\
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from functools import reduce
from typing import NamedTuple
from solver import Cell, Model, Term";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Hal,
    Python,
}

impl Language {
    pub fn name(self) -> &'static str {
        match self {
            Self::Hal => "hal",
            Self::Python => "python",
        }
    }
}

/// A number in a body. The line and the column count from 0.
#[derive(Clone, Copy)]
pub struct Site {
    pub line: usize,
    pub column: usize,
    pub length: usize,
}

#[derive(Default)]
pub struct Source {
    pub file_name: String,
    pub text: String,
    pub lines: usize,
    pub sites: Vec<Site>,
}

impl Source {
    fn push_line(&mut self, line: &str) {
        self.text.extend([line, "\n"]);
        self.lines += 1;
    }
}

pub struct Module {
    hal: Source,
    python: Source,
    name: String,
    exports: Vec<Callee>,
}

impl Module {
    pub fn source(&self, language: Language) -> &Source {
        match language {
            Language::Hal => &self.hal,
            Language::Python => &self.python,
        }
    }
}

/// `count` modules of exactly `lines` lines each.
pub fn generate(seed: u64, count: usize, lines: usize) -> Vec<Module> {
    let mut rng = Rng::with_seed(seed);
    let mut modules: Vec<Module> = Vec::new();
    for index in 0..count {
        let wanted = rng.usize(2..=5);
        let earlier = rng.choose_multiple(&modules, wanted).into_iter();
        let mut imports: Vec<_> = earlier.map(|it| (it.name.clone(), it.exports.clone())).collect();
        // Every third module imports the next, which closes cycles.
        if index % 3 == 0 && (index + 1) % GROUP != 0 && index + 1 < count {
            let name = module_name(index + 1);
            imports.push((name.clone(), offers(&ENTRY, &name).collect()));
        }
        modules.push(module(rng.fork(), index, &imports, lines));
    }
    modules
}

/// Replaces the folder's contents.
pub fn write(modules: &[Module], language: Language, folder: &Path) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))?;
    for source in modules.iter().map(|module| module.source(language)) {
        fs::write(folder.join(&source.file_name), &source.text)?;
    }
    if language == Language::Python {
        fs::write(folder.join("solver.py"), include_str!("../../sections/solver.py"))?;
        // The folder lies in one that git ignores.
        let settings = "[environment]\npython-version = \"3.13\"\n\n\
                        [src]\nrespect-ignore-files = false\n";
        fs::write(folder.join("ty.toml"), settings)?;
    }
    Ok(())
}

fn module_name(index: usize) -> String {
    format!("{}{index}", WORDS[index % WORDS.len()])
}

fn offers(section: &Section, name: &str) -> impl Iterator<Item = Callee> {
    section
        .offers
        .iter()
        .map(move |&role| Callee { role, name: format!("{name}_{}", role.suffix()) })
}

fn module(mut rng: Rng, index: usize, imports: &[(String, Vec<Callee>)], lines: usize) -> Module {
    let name = module_name(index);
    // The header comes last, when it is known what the body uses.
    let source = |extension: &str| Source {
        file_name: format!("{name}.{extension}"),
        lines: HEADER_LINES,
        ..Source::default()
    };
    let (hal, python) = (source("hal"), source("py"));
    let mut module = Module { hal, python, name: name.clone(), exports: Vec::new() };
    let mut callees: Vec<Callee> = imports.iter().flat_map(|(_, it)| it.clone()).collect();
    let mut add = |module: &mut Module, section: &Section, name: &str, rows: usize, rng: Rng| {
        let (hal, python) = section.templates();
        for (template, out) in [(hal, &mut module.hal), (python, &mut module.python)] {
            Filler { rng: rng.clone(), name, rows, callees: &callees, out }.fill(template);
        }
        callees.extend(offers(section, name));
        module.exports.extend(offers(section, name));
    };
    add(&mut module, &ENTRY, &name, 0, rng.fork());
    for number in 0.. {
        let (section, rows) = (&BODY[rng.usize(..BODY.len())], rng.usize(2..=MAX_ROWS));
        if module.hal.lines + section.lines(rows) + TABLE.lines(2) > lines {
            break;
        }
        let name = format!("{}{index}_{number}", WORDS[rng.usize(..WORDS.len())]);
        add(&mut module, section, &name, rows, rng.fork());
    }
    let rows = lines - module.hal.lines - TABLE.lines(0);
    add(&mut module, &TABLE, &name, rows, rng.fork());
    add_headers(&mut module, imports);
    module
}

fn add_headers(module: &mut Module, imports: &[(String, Vec<Callee>)]) {
    let Module { hal, python, name, .. } = module;
    let mut hal_header = format!("% The rules of {name}.\n:- module {name}.\n");
    let mut python_header = format!("\"\"\"The rules of {name}.\"\"\"\n{PYTHON_IMPORTS}\n");
    hal_header += ":- import fd.\n:- import list.\n:- import simplex.\n";
    for (imported, callees) in imports {
        hal_header += &format!(":- import {imported}.\n");
        let names = callees.iter().map(|callee| callee.name.as_str());
        let used: Vec<&str> = names.filter(|name| python.text.contains(name)).collect();
        python_header += &match used.is_empty() {
            true => format!("import {imported}\n"),
            false => format!("from {imported} import {}\n", used.join(", ")),
        };
    }
    for (source, header) in [(hal, hal_header), (python, python_header)] {
        let gap = "\n".repeat(HEADER_LINES - header.lines().count());
        source.text.insert_str(0, &(header + &gap));
    }
}
