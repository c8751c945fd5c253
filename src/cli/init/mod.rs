//! `stackspec init`

mod needs;
mod programs;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use clap::Args;

use super::{Exit, complain, print, remark};
use crate::config::baseline::quoted;
use crate::config::{FILE_NAME, FORMAT_VERSION};
use crate::dialect::Launch;
use crate::report::text::counted;
use crate::spec::{self, ReadOptions, Spec};
use crate::{Error, files};
use needs::Need;
use programs::Programs;

/// The name of the server that is written for an author to fill in, without its extension.
const SERVER_STEM: &str = "stackspec_server";

#[derive(Args)]
pub struct Init {
    /// Replace the stackspec.toml that is here
    #[arg(long)]
    force: bool,

    /// Print the config, and write no file
    #[arg(long, conflicts_with = "force")]
    print: bool,
}

/// One `[[documents]]` table.
#[derive(Default)]
struct Table {
    /// Comments above it.
    remarks: Vec<String>,
    /// What follows `files`.
    keys: Vec<String>,
    /// It is written as a comment, for a person to turn on.
    is_off: bool,
    /// It names the server that is yet to be filled in.
    needs_server: bool,
}

impl Init {
    pub fn run(self) -> Result<Exit, Error> {
        let path = Path::new(FILE_NAME);
        if path.symlink_metadata().is_ok() && !self.force && !self.print {
            return Err(Error::new(format!(
                "{FILE_NAME} exists already; --force replaces it"
            )));
        }
        let (found, mut errors) = spec::find(&[PathBuf::from(".")]);
        let mut specs = Vec::new();
        for file in found {
            match Spec::read(&file, &ReadOptions::default()) {
                Ok(spec) if spec.examples.is_empty() && spec.claims.is_empty() => {}
                Ok(spec) => specs.push(spec),
                Err(error) => errors.push(error),
            }
        }
        let (config, needs_server) = render(&specs);
        if self.print {
            print(|out, _| out.write_all(config.as_bytes()))?;
        } else {
            files::replace(path, config.as_bytes()).map_err(|it| Error::file("write", path, it))?;
            let documents = counted(specs.len(), "document");
            remark(&format!(
                "wrote {FILE_NAME} for {documents} with examples or signatures; read it, then run `stackspec check`"
            ));
            if needs_server {
                write_server()?;
            }
        }
        Ok(errors
            .iter()
            .map(|error| complain(error))
            .max()
            .unwrap_or(Exit::Holds))
    }
}

/// The file, the command and the source of the server to fill in.
fn server() -> Option<(String, String, &'static str)> {
    let (launch, source) = Launch::all().find_map(|it| Some((it, it.server?)))?;
    let file = format!("{SERVER_STEM}{}", launch.extension);
    Some((file.clone(), format!("{} {file}", launch.command), source))
}

fn write_server() -> Result<(), Error> {
    if let Some((file, _, source)) =
        server().filter(|it| Path::new(&it.0).symlink_metadata().is_err())
    {
        let path = Path::new(&file);
        files::replace(path, source.as_bytes()).map_err(|it| Error::file("write", path, it))?;
        remark(&format!(
            "wrote {file}; fill it in, so that signatures can be tested"
        ));
    }
    Ok(())
}

/// The config, and whether it names the server to fill in.
fn render(specs: &[Spec]) -> (String, bool) {
    let titles: Vec<&str> = specs
        .iter()
        .filter_map(|it| Some(&*it.headings.first()?.text))
        .collect();
    let programs = Programs::find(&titles);
    let has_own = programs.server.is_some() || !programs.interpreters.is_empty();
    let mut groups: BTreeMap<Need, Vec<&Spec>> = BTreeMap::new();
    for spec in specs {
        for need in needs::of(spec) {
            let known = needs::named_in_title(spec).filter(|_| need == Need::Unknown && !has_own);
            groups.entry(known.unwrap_or(need)).or_default().push(spec);
        }
    }
    if groups.is_empty() {
        groups.insert(Need::Unknown, Vec::new());
    }
    let mut config = format!(
        "# What `stackspec check` checks, and against which interpreter.\n\
         # Checking a document with `run`, `repl` or `serve` runs its code.\n\
         version = {FORMAT_VERSION}\n"
    );
    let mut needs_server = false;
    for (need, specs) in groups {
        let table = Table::of(need, &specs, &programs);
        needs_server |= table.needs_server;
        config += &table.written(&specs);
    }
    (config, needs_server)
}

impl Table {
    fn of(need: Need, specs: &[&Spec], programs: &Programs) -> Self {
        let mut table = Self::default();
        match need {
            Need::BuiltIn(name) => table.set("lang", name),
            Need::Repl(command) => table.set("repl", command),
            Need::Shell(command) => {
                table.set("repl", command);
                table.turn_off("These have shell commands. Read them before you turn this on.");
            }
            Need::Unknown => table.name_own_interpreter(specs, programs),
        }
        if matches!(need, Need::Repl(_) | Need::Unknown)
            && specs.iter().any(|it| needs::has_calls(it))
        {
            table.keys.push(
                "# To test the signatures too, by calling each function with generated arguments:"
                    .into(),
            );
            table.keys.push("# call = \"{name}({args})\"".into());
        }
        table
    }

    fn name_own_interpreter(&mut self, specs: &[&Spec], programs: &Programs) {
        let has_effects = specs.iter().any(|it| needs::has_stack_effects(it));
        let shows_stack = specs.iter().find_map(|it| needs::word_that_shows_stack(it));
        let server = server().map(|it| it.1).filter(|_| has_effects);
        match (
            &programs.server,
            programs.interpreters.split_first(),
            server,
        ) {
            (Some(own), _, _) if !specs.is_empty() => self.set("serve", own),
            (_, Some((likeliest, others)), server) if !specs.is_empty() => {
                self.remarks
                    .push("The interpreter is a guess, by the name of its file.".into());
                self.remarks
                    .extend(others.iter().map(|it| format!("It may also be: {it}")));
                self.set("run", &format!("{likeliest} {{file}}"));
                if let Some(word) = shows_stack.filter(|_| has_effects) {
                    self.set("show-stack", word);
                } else if let Some(server) = server {
                    self.keys.push(
                        "# To test the signatures too, give the code that prints the whole stack:"
                            .into(),
                    );
                    self.keys.push("# show-stack = \".s\"".into());
                    self.keys
                        .push("# Or fill in this server, and name it in place of `run`:".into());
                    self.keys.push(format!("# serve = {}", quoted(&server)));
                    self.needs_server = true;
                }
            }
            (_, _, Some(server)) => {
                self.remarks
                    .push("Fill in this server, so that it hands code to your interpreter.".into());
                self.set("serve", &server);
                self.needs_server = true;
            }
            _ => {
                self.set("run", "your-interpreter {file}");
                self.turn_off(
                    "Name the interpreter of these with `run`, `repl`, `serve` or `lang`.",
                );
            }
        }
        if has_effects && !self.is_off {
            self.keys
                .push("# Operands are integers until you say how other values are written:".into());
            self.keys
                .push(r#"# values = { string = '"{value}"', list = "[{value}]" }"#.into());
        }
    }

    fn set(&mut self, key: &str, value: &str) {
        self.keys.push(format!("{key} = {}", quoted(value)));
    }

    fn turn_off(&mut self, why: &str) {
        self.remarks.push(why.to_owned());
        self.is_off = true;
    }

    fn written(&self, specs: &[&Spec]) -> String {
        let globs: Vec<String> = specs.iter().map(|it| quoted(&glob_for(&it.path))).collect();
        let globs = match &globs[..] {
            [] => "[\"README.md\"]".to_owned(),
            [one] => format!("[{one}]"),
            many => format!("[\n    {},\n]", many.join(",\n    ")),
        };
        let table = format!("[[documents]]\nfiles = {globs}\n{}", self.keys.join("\n"));
        let margin = if self.is_off { "# " } else { "" };
        let remarks = self.remarks.iter().map(|it| format!("# {it}\n"));
        let lines = table.lines().map(|it| format!("{margin}{it}\n"));
        ["\n".to_owned()]
            .into_iter()
            .chain(remarks)
            .chain(lines)
            .collect()
    }
}

/// The glob that matches just this file.
fn glob_for(file: &Path) -> String {
    let parts = file.strip_prefix(".").unwrap_or(file).iter();
    let parts: Vec<_> = parts.map(|part| part.to_string_lossy()).collect();
    glob::Pattern::escape(&parts.join("/"))
}
