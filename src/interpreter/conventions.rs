//! The points on which languages differ, each stated once by the interpreter.

/// How a language behaves where languages differ.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Conventions {
    /// Which examples share a session.
    pub scope: Scope,
    /// What `/` and `%` mean on two integers in a formula.
    pub division: Division,
    /// What the length of a string counts. Unless this is stated, it is characters, and a claim
    /// that would hold otherwise gets a warning.
    pub string_length: Option<StringLength>,
    /// No integer is further from zero. Unless this is stated, the range of integers is learned
    /// from those that the interpreter shows unchanged.
    pub largest: Option<u128>,
    /// The word that copies the top value. Unless this is stated, it is the one that the document
    /// describes so, or else `dup`.
    pub dup: Option<String>,
    /// The word that exchanges the top two values, found as [`dup`](Self::dup) is.
    pub swap: Option<String>,
    /// Sessions stop at their [`Limits`](super::Limits). Otherwise a builtin gets a large operand
    /// only after it has dealt quickly with smaller ones.
    pub keeps_limits: bool,
    /// A string is a list of code points, and comes back from the stack as one.
    pub strings_are_lists: bool,
    /// Sessions honour [`Settings::mutant`](super::Settings).
    pub runs_mutants: bool,
    /// A result is what the interpreter prints, even if it can show its stack as well.
    pub prints_results: bool,
    /// A session keeps no state from one piece of code to the next, so an example's set-up is sent
    /// together with its code.
    pub forgets: bool,
    /// Each run costs a process or a round trip. Claims are then tried on fewer inputs, and a
    /// small input gets the whole time limit of an example.
    pub is_slow: bool,
    /// Each run starts a process. Claims are then tried on fewer inputs still.
    pub is_slow_to_start: bool,
    /// [`Answer::random`](super::Answer) is set whenever code draws a random number. Otherwise,
    /// code is run again to find that out.
    pub reports_randomness: bool,
    /// A shell command that runs `{code}` and shows the stack, such as `calc -e {code}`. A failing
    /// claim's report offers it, with the code in quotes.
    pub command: Option<String>,
    /// For a language with no stack: how a builtin is called, with `{name}` and `{args}`. What the
    /// call gives is then its one result.
    pub call: Option<String>,
    /// Code can touch files, processes and the network. A builtin that seems to do so is then
    /// never given generated operands, and no undocumented one is tried unasked.
    pub reaches_the_system: bool,
    /// Values are written by templates of the config, which may be wrong.
    pub(crate) has_templates: bool,
}

/// Which examples run on the same state.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scope {
    /// Those of one block; a row of a table of examples is a block of its own.
    #[default]
    Block,
    /// Those of one entry or section.
    Entry,
    /// All in one file, as in doctest.
    File,
}

impl Scope {
    pub(crate) const NAMED: [(&str, Self); 3] = [
        ("block", Self::Block),
        ("entry", Self::Entry),
        ("file", Self::File),
    ];
}

/// The meaning of `/` and `%` on integers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Division {
    /// The quotient rounds down; the remainder has the divisor's sign.
    #[default]
    Floored,
    /// The quotient is cut toward zero; the remainder has the dividend's sign.
    Truncated,
    /// The quotient rounds down; the remainder is never negative.
    FlooredNonNegative,
    /// The quotient is not rounded to an integer; the remainder has the divisor's sign.
    Exact,
}

impl Division {
    pub(crate) const NAMED: [(&str, Self); 4] = [
        ("floored", Self::Floored),
        ("truncated", Self::Truncated),
        ("floored-non-negative", Self::FlooredNonNegative),
        ("exact", Self::Exact),
    ];
}

/// What the length of a string counts, and so what an index into it does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum StringLength {
    /// Unicode code points.
    #[default]
    Characters,
    /// UTF-16 units, of which a character beyond 16 bits has two.
    Utf16,
    /// The bytes of UTF-8.
    Bytes,
}

impl StringLength {
    pub(crate) const NAMED: [(&str, Self); 3] = [
        ("characters", Self::Characters),
        ("utf-16", Self::Utf16),
        ("bytes", Self::Bytes),
    ];
}
