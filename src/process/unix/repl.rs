//! `--repl`: one live process for each session, started again if an example ends it.

use std::sync::Mutex;

use super::command::CommandLine;
use super::conversation::{Conversation, ReplSettings};
use super::folder::Folder;
use super::reply::{RecipePatterns, stack_items};
use crate::dialect::{Literals, Recipe};
use crate::interpreter::{
    Answer, Conventions, Failure, FailureKind, Interpreter, Limits, Scope, Session, Settings, Type,
    Value,
};
use crate::sync::lock;

pub struct ReplInterpreter {
    command: CommandLine,
    /// Or why the program cannot be talked to.
    patterns: Result<RecipePatterns, Failure>,
    /// How to write operands, if the result of using them can be seen.
    literals: Option<Literals>,
    /// Processes whose session is over, and that are fit for another.
    idle: Mutex<Vec<(Conversation, Folder)>>,
}

impl ReplInterpreter {
    pub fn new(mut command: CommandLine) -> Self {
        if (command.recipe.as_ref()).is_some_and(|recipe| recipe.driver.is_some()) {
            command.drop_interactive_options();
        }
        if let Some((recipe, code)) = command
            .recipe
            .as_mut()
            .zip(command.program.surroundings.show_stack.as_ref())
        {
            recipe.show_stack = Some(code.clone());
        }
        let patterns = match &command.recipe {
            Some(recipe) => RecipePatterns::new(recipe).map_err(|error| command.unstartable(error)),
            None => Err(no_recipe(&command)),
        };
        let surroundings = &command.program.surroundings;
        let shows_result = |it: &&Recipe| it.show_stack.is_some() || surroundings.call.is_some();
        let recipe = command.recipe.as_ref().filter(shows_result);
        Self {
            literals: recipe.map(|it| surroundings.literals_or(it.literals.as_ref())),
            command,
            patterns,
            idle: Mutex::default(),
        }
    }
}

fn no_recipe(command: &CommandLine) -> Failure {
    command.unstartable(format!(
        "there is no recipe for this REPL, so the end of its answers is not known. \
         Write one in stackspec.toml:\n\n    \
         version = 1\n\n    \
         [recipe.{:?}]\n    \
         marker = 'print(\"{{marker}}\")'  # code that prints {{marker}} on a line\n    \
         # or: prompt = '^calc> '        # its prompt, as a regular expression\n    \
         # terminal = true               # if it prompts or flushes only on a terminal\n\n\
         or use --run, which starts the program for each example",
        command.name()
    ))
}

/// The limits for starting a process, which are at least the defaults however tight those for
/// examples are.
fn for_start_up(limits: Limits) -> Limits {
    let usual = Limits::default();
    Limits {
        time: limits.time.and(limits.time.max(usual.time)),
        output: limits.output.max(usual.output),
        ..limits
    }
}

impl Interpreter for ReplInterpreter {
    fn start(&self, settings: &Settings) -> Result<Box<dyn Session + '_>, Failure> {
        self.command.executable()?;
        let patterns = self.patterns.as_ref().map_err(Failure::clone)?;
        let recipe = (self.command.recipe.as_ref()).ok_or_else(|| no_recipe(&self.command))?;
        let repl_settings = ReplSettings {
            recipe,
            patterns,
            limits: settings.limits,
        };
        let reuse = Reuse::of(recipe, settings);
        let used = reuse.and_then(|_| lock(&self.idle).pop());
        let (conversation, folder) = match used {
            Some((conversation, folder)) => (Some(conversation), folder),
            None => (None, self.command.folder()?),
        };
        let mut session = ReplSession {
            repl: self,
            repl_settings,
            reuse,
            conversation,
            folder: Some(folder),
        };
        session.begin()?;
        Ok(Box::new(session))
    }

    fn name(&self) -> Option<&str> {
        self.command.language()
    }

    fn write_value(&self, value: &Value) -> Option<String> {
        self.literals.as_ref()?.write(value)
    }

    fn type_named(&self, word: &str) -> Option<Type> {
        self.command.program.surroundings.types.get(word).cloned()
    }

    fn conventions(&self) -> Conventions {
        Conventions {
            scope: Scope::File,
            prints_results: true,
            is_slow_to_start: (self.command.recipe.as_ref())
                .is_some_and(|it| Reuse::of(it, &Settings::default()).is_none()),
            ..self
                .command
                .program
                .surroundings
                .conventions(self.literals.as_ref())
        }
    }
}

/// How a process is made fit for another session.
#[derive(Clone, Copy)]
enum Reuse<'a> {
    /// By a request to its driver, which leaves no trace.
    Renew(&'a str),
    /// By code that undoes what one input of a claim may have changed. That is not enough after a
    /// document's own examples.
    Reset(&'a str),
}

impl<'a> Reuse<'a> {
    fn of(recipe: &'a Recipe, settings: &Settings) -> Option<Self> {
        let renew = recipe.driver.and_then(|driver| driver.renew);
        let reset = recipe.reset.as_deref().or(recipe.clear_stack.as_deref());
        (renew.map(Self::Renew)).or(reset.filter(|_| !settings.isolated).map(Self::Reset))
    }
}

struct ReplSession<'a> {
    repl: &'a ReplInterpreter,
    repl_settings: ReplSettings<'a>,
    reuse: Option<Reuse<'a>>,
    /// Absent after the process has ended.
    conversation: Option<Conversation>,
    /// Absent only while this is dropped.
    folder: Option<Folder>,
}

impl ReplSession<'_> {
    /// Starts a process if there is none, and runs the user's set-up where it has not run yet.
    fn begin(&mut self) -> Result<(), Failure> {
        let command = &self.repl.command;
        let repl_settings = ReplSettings {
            limits: for_start_up(self.repl_settings.limits),
            ..self.repl_settings
        };
        let conversation = match (&mut self.conversation, &self.folder) {
            (Some(_), _) if matches!(self.reuse, Some(Reuse::Reset(_))) => return Ok(()),
            (Some(conversation), _) => conversation,
            (absent, Some(folder)) => {
                folder
                    .ensure_work_folder()
                    .map_err(|error| command.unstartable(error))?;
                absent.insert(Conversation::open(command, folder, repl_settings)?)
            }
            (None, None) => return Ok(()),
        };
        let setup = command.program.surroundings.setup.as_deref();
        match setup.and_then(|code| conversation.run(code, "", repl_settings).error) {
            Some(error) => {
                self.conversation = None;
                Err(command.unstartable(format!("its set-up code failed: {error}")))
            }
            None => Ok(()),
        }
    }

    /// Runs code on the live process, and lets go of one that did not survive it.
    fn say(&mut self, code: &str, stdin: &str) -> Option<Answer> {
        let answer = self
            .conversation
            .as_mut()?
            .run(code, stdin, self.repl_settings);
        let kind = answer.error.as_ref().map(|error| error.kind);
        if matches!(kind, Some(FailureKind::Crash | FailureKind::Limit)) {
            self.conversation = None;
        }
        Some(answer)
    }

    fn stack(&mut self) -> Option<Vec<String>> {
        let recipe = self.repl_settings.recipe;
        let shown = self.say(recipe.show_stack.as_ref()?, "")?;
        let mut items = stack_items(&(shown.output + shown.value.as_deref().unwrap_or_default()));
        if recipe.top_first {
            items.reverse();
        }
        shown.error.is_none().then_some(items)
    }
}

impl Session for ReplSession<'_> {
    fn run(&mut self, code: &str, stdin: &str) -> Answer {
        if self.conversation.is_none()
            && let Err(failure) = self.begin()
        {
            return Failure::new(FailureKind::Crash, failure.message).into();
        }
        let mut answer = self.say(code, stdin).unwrap_or_default();
        if answer.error.is_none() {
            answer.stack = self.stack();
        }
        answer
    }

    fn clear_stack(&mut self) {
        if let Some(code) = &self.repl_settings.recipe.clear_stack {
            self.say(code, "");
        }
    }
}

impl Drop for ReplSession<'_> {
    fn drop(&mut self) {
        let (Some(mut conversation), Some(reuse)) = (self.conversation.take(), self.reuse) else {
            return;
        };
        let answer = match reuse {
            Reuse::Renew(request) => conversation.send(request, self.repl_settings),
            Reuse::Reset(code) => conversation.run(code, "", self.repl_settings),
        };
        let is_fit = |folder: &mut Folder| answer.error.is_none() && folder.is_clean();
        if let Some(folder) = self.folder.take_if(is_fit) {
            lock(&self.repl.idle).push((conversation, folder));
        }
    }
}
