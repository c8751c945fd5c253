//! What a document is checked against: the [`Interpreter`] trait and the values that cross it.

mod answer;
mod builtin;
mod conventions;
mod plain;
mod settings;
mod value;
#[cfg(any(feature = "cli", all(unix, feature = "process")))]
pub(crate) mod wire;

pub use answer::{Answer, Failure, FailureKind};
pub use builtin::{Builtin, Mutant, Mutation};
pub use conventions::{Conventions, Division, Scope, StringLength};
pub(crate) use plain::plain;
pub use settings::{Limits, Live, Settings, Step, Tracer};
pub use value::{Type, Value};

/// A language implementation that examples and claims run on.
///
/// Only [`start`](Self::start) is required. Each other method unlocks a kind of check; without it,
/// the reports say what could not be checked.
pub trait Interpreter: Sync {
    /// Starts a session on a fresh state. An error here ends the whole job: the interpreter is
    /// missing or broken, which says nothing about the document.
    fn start(&self, settings: &Settings) -> Result<Box<dyn Session + '_>, Failure>;

    /// The language's name, in lower case. An example marked as another language is skipped.
    fn name(&self) -> Option<&str> {
        None
    }

    /// Every builtin, an item for each overload. Unlocks coverage and the lints about builtins.
    fn builtins(&self) -> Option<Vec<Builtin>> {
        None
    }

    /// Whether an entry of this name documents syntax (a literal, a bracket) and not a builtin.
    fn is_syntax(&self, _name: &str) -> bool {
        false
    }

    /// The [`Builtin::name`] that a reference means by `name`, where the two are spelled apart.
    fn builtin_name(&self, name: &str) -> String {
        name.to_owned()
    }

    /// Code that pushes `value`, or `None` if the language has no such value. Unlocks claims.
    fn write_value(&self, _value: &Value) -> Option<String> {
        None
    }

    /// A program that runs `pieces` in order: operands from [`write_value`](Self::write_value),
    /// then a builtin's name or other code.
    fn program(&self, pieces: &[&str]) -> String {
        pieces.join(" ")
    }

    /// What a type word in a signature means here. `None` falls back on the usual meaning of
    /// words such as `int`, `number`, `string` and `list`.
    fn type_named(&self, _word: &str) -> Option<Type> {
        None
    }

    /// Whether two stacks in written form are the same although their texts differ, as two maps
    /// are whose entries come in another order.
    fn same_written(&self, _expected: &str, _actual: &str) -> bool {
        false
    }

    /// How the language behaves where languages differ.
    fn conventions(&self) -> Conventions {
        Conventions::default()
    }
}

/// One state of an interpreter, on which pieces of code run one after another.
pub trait Session {
    /// Runs `code`, which can read `stdin` and then meets the end of input.
    fn run(&mut self, code: &str, stdin: &str) -> Answer;

    /// Ends the program, for languages that print or run something at that point.
    fn finish(&mut self) -> Answer {
        Answer::default()
    }

    /// Empties the stack and keeps the definitions, where a session spans unrelated blocks.
    fn clear_stack(&mut self) {}

    /// The stack as values, bottom first. Without it, claims parse [`Answer::stack`].
    fn values(&mut self) -> Option<Vec<Value>> {
        None
    }
}
