//! How a language's values and errors look, and how its documents show them.

/// Given a document's result, the answer, and whether the result is a transcript: two other texts
/// whose being the same makes the example hold too.
type Leniency = for<'a> fn(&'a str, &'a str, bool) -> Option<(&'a str, &'a str)>;

type SplitTrace = fn(&str) -> Option<(&str, &str)>;

#[derive(Clone, Copy, Debug)]
pub struct Answers {
    /// What its REPL shows for a statement that has no value. Documents may leave that out.
    pub void: Option<&'static str>,
    /// Text in a shown value that says nothing of its content.
    pub noise: Option<&'static str>,
    /// Its transcripts leave standard error out.
    pub hides_standard_error: bool,
    pub leniency: Leniency,
    /// An error's message as its REPL would show it.
    pub show_error: fn(&str) -> String,
    /// What a document's result says of an error, given whether that result is a transcript.
    pub read_error: fn(&str, bool) -> ShownError,
    /// Splits a result that holds a stack trace into what was printed before, and the error. A
    /// trace tells its own language, so this is asked whichever interpreter runs.
    pub split_trace: Option<SplitTrace>,
    /// Whether a command's exit status is a negative answer, and not a fault.
    pub status_means_no: fn(code: &str, status: i32) -> bool,
    /// What the comments in some code tell its test tool. This too is asked of all code.
    pub directives: Option<fn(&str) -> Option<Directives>>,
}

/// How a document's result is held against an error.
pub enum ShownError {
    /// The result cannot stand for an error.
    No,
    /// This is to be all that was printed, and then the message.
    Exactly(String),
    /// The message is to be somewhere in the result.
    Somewhere,
}

/// Instructions for one example that its author wrote into the code.
#[derive(Clone, Copy, Debug, Default)]
pub struct Directives {
    /// Why it is not to be run.
    pub skip: Option<&'static str>,
    /// Whether `...` stands for any text, if they say.
    pub wildcards: Option<bool>,
    /// Any run of white space equals any other.
    pub ignores_spacing: bool,
    /// Only the class of an error is compared.
    pub ignores_error_detail: bool,
    /// The marker for a blank line means itself.
    pub takes_blank_marker_literally: bool,
}

impl Answers {
    pub const PLAIN: Self = Self {
        void: None,
        noise: None,
        hides_standard_error: false,
        leniency: |_, _, _| None,
        show_error: str::to_owned,
        read_error: |result, _| ShownError::Exactly(result.to_owned()),
        split_trace: None,
        status_means_no: |_, _| false,
        directives: None,
    };
}
