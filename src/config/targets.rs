//! Opens interpreters, each once however many documents use it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::profile::Profile;
use super::project::Project;
use super::{Choice, Request};
use crate::Error;
use crate::check::Target;
use crate::lang::{self, Resources};
use crate::process::{self, Mode, Program};

/// The interpreter that `choice` names, with the project's recipes and environment. Only a server
/// starts before a session does, to be asked about its language.
#[cfg(feature = "cli")]
pub fn open(choice: &Choice, request: &Request) -> Result<Arc<Target>, Error> {
    let here = current_folder()?;
    let project = Project::find(request.config.as_deref(), &here)?;
    let mut profile = project.general.clone();
    profile.choose(choice.clone());
    Targets::new(&project, request).open(choice, &profile, &here)
}

pub fn current_folder() -> Result<PathBuf, Error> {
    std::env::current_dir()
        .map_err(|error| Error::file("find", "the current folder".as_ref(), error))
}

pub struct Targets<'a> {
    project: &'a Project,
    resources: Resources,
    built_in: Vec<Arc<Target>>,
    outside: Vec<(Program, Arc<Target>)>,
}

impl<'a> Targets<'a> {
    pub fn new(project: &'a Project, request: &Request) -> Self {
        let mut resources = request.resources.clone();
        resources.stax_table = resources.stax_table.or_else(|| project.stax_table.clone());
        Self {
            project,
            resources,
            built_in: Vec::new(),
            outside: Vec::new(),
        }
    }

    /// `root` is the folder that a command's relative paths start from.
    pub fn open(
        &mut self,
        choice: &Choice,
        profile: &Profile,
        root: &Path,
    ) -> Result<Arc<Target>, Error> {
        let (mode, command) = match choice {
            Choice::Given(target) => return Ok(Arc::clone(target)),
            Choice::Language(name) => {
                return self.built_in(name).ok_or_else(|| lang::unknown(name));
            }
            Choice::Run(command) => (Mode::Run, command),
            Choice::Repl(command) => (Mode::Repl, command),
            Choice::Serve(command) => (Mode::Serve, command),
        };
        let program = Program {
            mode,
            command: command.clone(),
            root: root.to_owned(),
            surroundings: profile.surroundings.clone(),
            recipes: self.project.recipes.clone(),
        };
        if let Some((_, target)) = self.outside.iter().find(|(opened, _)| *opened == program) {
            return Ok(Arc::clone(target));
        }
        let target = Arc::new(Target::new(process::open(&program)?, command));
        self.outside.push((program, Arc::clone(&target)));
        Ok(target)
    }

    pub fn is_built_in(&self, target: &Target) -> bool {
        self.built_in.iter().any(|it| std::ptr::eq(&**it, target))
    }

    pub fn built_in(&mut self, name: &str) -> Option<Arc<Target>> {
        let language = lang::find(name)?;
        if let Some(target) = self.built_in.iter().find(|it| it.label == language.name) {
            return Some(Arc::clone(target));
        }
        let target = Arc::new(Target::new((language.open)(&self.resources), language.name));
        self.built_in.push(Arc::clone(&target));
        Some(target)
    }
}
