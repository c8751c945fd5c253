//! Finds and reads the documents of a request, and gives each its interpreter and options.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::profile::Profile;
use super::project::Project;
use super::targets::{Targets, current_folder};
use super::{Choice, Loaded, Request, baseline};
use crate::Error;
use crate::check::baseline::Baseline;
use crate::check::{Job, Options, Others, Target, in_parallel};
use crate::lang;
use crate::spec::{self, Spec};

pub fn load(request: &Request) -> Result<Loaded, Error> {
    let here = current_folder()?;
    let project = Project::find(request.config.as_deref(), &here)?;
    if let Some(Choice::Language(name)) = &request.target {
        lang::find(name).ok_or_else(|| lang::unknown(name))?;
    }
    let mut loaded = Loaded::default();
    let documents = documents(&project, request, &mut loaded.unreadable);
    let specs = in_parallel(&documents, None, |(file, entry)| {
        Spec::read(file, &project.profile(*entry).reading)
    });
    let mut loader = Loader {
        request,
        project: &project,
        here,
        targets: Targets::new(&project, request),
        baselines: BTreeMap::new(),
    };
    for (spec, (_, entry)) in specs.into_iter().zip(documents) {
        match spec {
            Ok(spec) => loaded.jobs.push(loader.job(spec, entry)?),
            Err(error) => loaded.unreadable.push(error.into()),
        }
    }
    Ok(loaded)
}

/// The files to read, each with the entry of the config that is for it.
fn documents(
    project: &Project,
    request: &Request,
    errors: &mut Vec<Error>,
) -> Vec<(PathBuf, Option<usize>)> {
    let is_bare = request.paths.is_empty();
    let paths = if is_bare {
        &project.whole()
    } else {
        &request.paths
    };
    let named: BTreeSet<&PathBuf> = request.paths.iter().collect();
    let (files, unwalked) = spec::find(paths);
    let is_excluded = |path: &PathBuf, relative: Option<&Path>| {
        !named.contains(path) && relative.is_some_and(|it| project.excludes(it))
    };
    let matters = |path: &PathBuf| !is_excluded(path, project.relative(path).as_deref());
    errors.extend(
        unwalked
            .into_iter()
            .filter(|it| matters(&it.path))
            .map(Error::from),
    );

    let only_entries = is_bare && !project.entries.is_empty() && project.general.choice.is_none();
    let mut unused: Vec<_> = project.entries.iter().filter(|_| is_bare).collect();
    let mut documents = Vec::new();
    for file in files {
        let relative = project.relative(&file);
        let relative = relative.as_deref();
        unused.retain(|entry| !relative.is_some_and(|it| entry.covers(it)));
        let entry = relative.and_then(|it| project.entry_for(it));
        if !is_excluded(&file, relative) && (entry.is_some() || !only_entries) {
            let short = file
                .strip_prefix(".")
                .ok()
                .filter(|_| is_bare)
                .map(Path::to_owned);
            documents.push((short.unwrap_or(file), entry));
        }
    }
    errors.extend(
        unused
            .iter()
            .map(|it| project.error(it.line, "`files` matches no document")),
    );
    documents
}

struct Loader<'a> {
    request: &'a Request,
    project: &'a Project,
    here: PathBuf,
    targets: Targets<'a>,
    baselines: BTreeMap<PathBuf, Arc<Baseline>>,
}

impl Loader<'_> {
    fn job(&mut self, spec: Spec, entry: Option<usize>) -> Result<Job, Error> {
        let profile = self.project.profile(entry);
        let is_entrys = profile.choice != self.project.general.choice;
        let profile = &self.as_requested(profile);
        // The interpreter is the caller's, or else that of the config's entry, the document, or the
        // top of the config.
        let target = match self.own_language(&spec) {
            Some(own) if self.request.target.is_none() && !is_entrys => Some(own),
            _ => self.chosen(profile)?,
        };
        let others = self.others(&spec, entry, profile)?;
        Ok(Job {
            others: Others::new(&spec, target.as_deref(), others),
            named: self.named(&spec, target.as_deref()),
            options: self.options(profile)?,
            target,
            spec,
        })
    }

    /// The interpreters that earlier entries give the document beside that of `own`.
    fn others(
        &mut self,
        spec: &Spec,
        entry: Option<usize>,
        own: &Profile,
    ) -> Result<Vec<(Arc<Target>, Options)>, Error> {
        let project = self.project;
        let Some(last) = entry.filter(|it| *it > 0 && self.request.target.is_none()) else {
            return Ok(Vec::new());
        };
        let relative = project.relative(&spec.path).unwrap_or_default();
        let mut others = Vec::new();
        for at in project.entries_beside(&relative, last) {
            let profile = self.as_requested(project.profile(Some(at)));
            if profile.choice != own.choice
                && let Some(target) = self.chosen(&profile)?
            {
                others.push((target, self.options(&profile)?));
            }
        }
        Ok(others)
    }

    /// The built-in language that a document names, or a folder above it does.
    fn own_language(&mut self, spec: &Spec) -> Option<Arc<Target>> {
        let absolute = self.here.join(&spec.path);
        let folders = absolute.iter().rev().skip(1).filter_map(|it| it.to_str());
        let mut names = spec.language.as_deref().into_iter().chain(folders);
        names.find_map(|name| self.targets.built_in(name))
    }

    /// `profile`, with the caller's interpreter, set-up and folder in place of its own.
    fn as_requested(&self, profile: &Profile) -> Profile {
        let (request, mut profile) = (self.request, profile.clone());
        if let Some(choice) = &request.target {
            profile.choose(choice.clone());
        }
        let surroundings = &mut profile.surroundings;
        surroundings.setup = request.setup.clone().or(surroundings.setup.take());
        let folder = request
            .folder
            .as_ref()
            .map(|it| self.here.join(it).components().collect());
        surroundings.folder = folder.or(surroundings.folder.take());
        profile
    }

    fn chosen(&mut self, profile: &Profile) -> Result<Option<Arc<Target>>, Error> {
        let request = self.request;
        let root = match request.target {
            Some(_) => &self.here,
            None => &self.project.root,
        };
        let is_wanted =
            |choice: &&Choice| !request.only_reads || matches!(choice, Choice::Language(_));
        let choice = profile.choice.as_ref().filter(is_wanted);
        choice
            .map(|choice| self.targets.open(choice, profile, root))
            .transpose()
    }

    /// The built-in languages that single examples and entries ask for, as far as they get them.
    fn named(&mut self, spec: &Spec, target: Option<&Target>) -> Vec<Arc<Target>> {
        let is_callers = self.request.target.is_some();
        // An outside interpreter is taken for a port, and runs the examples marked as a built-in
        // language too. The exception is a well-known language named in the config, since a page
        // about a built-in language may also have shell commands.
        let is_well_known = |target: &Target| {
            let name = target.interpreter.name();
            name.is_some_and(|name| spec.dialects().is_well_known(name))
        };
        if target
            .is_some_and(|it| !self.targets.is_built_in(it) && (is_callers || !is_well_known(it)))
        {
            return Vec::new();
        }
        let names: BTreeSet<&str> = (spec.examples.iter())
            .flat_map(|example| [&example.marks.language, &example.clues.label])
            .chain(spec.entries.iter().map(|entry| &entry.marks.language))
            .filter_map(Option::as_deref)
            .filter(|&name| target.is_none() || Some(name) != spec.language.as_deref())
            .collect();
        names
            .into_iter()
            .filter_map(|name| self.targets.built_in(name))
            .collect()
    }

    fn options(&mut self, profile: &Profile) -> Result<Options, Error> {
        let (request, mut options) = (self.request, profile.options.clone());
        options.seed = request.seed.unwrap_or(options.seed);
        options.inputs = request.inputs.or(options.inputs);
        options.strict |= request.strict;
        options.setup = profile.surroundings.setup.clone();
        options.limits.time = request.timeout.or(options.limits.time);
        let path = request.baseline.as_ref().or(profile.baseline.as_ref());
        if let Some(path) = path.filter(|_| !request.only_reads) {
            let baseline = match self.baselines.entry(path.clone()) {
                Entry::Occupied(read) => read.into_mut(),
                // A config may name the baseline that `--update-baseline` is yet to write.
                Entry::Vacant(slot) if request.baseline.is_none() && !path.exists() => {
                    slot.insert(Arc::new(baseline::empty(path)))
                }
                Entry::Vacant(slot) => slot.insert(Arc::new(baseline::read(path)?)),
            };
            options.baseline = Some(Arc::clone(baseline));
        }
        Ok(options)
    }
}
