//! The languages that we read and have no way to run: a row each, of name, aliases and comments.

use super::prompts::lines_through;
use super::{Dialect, Prompts, Sign, sql};
use crate::words::Words;

#[rustfmt::skip]
pub const ALL: &[Dialect] = &[
    Dialect::well_known("bat", "batch cmd", ""),
    Dialect::well_known("c", "", "// /*").defining("struct #define"),
    Dialect::well_known("clojure", "clj cljs", ";").defining("(defn (def").prompting(CLOJURE),
    Dialect::well_known("cpp", "c++", "// /*"),
    Dialect::well_known("csharp", "cs c#", "//").printing("writeline"),
    Dialect::well_known("elixir", "ex exs", "#").sessions("iex").defining("defp").printing("inspect"),
    Dialect::well_known("erlang", "erl", "%"),
    FACTOR,
    Dialect::well_known("fish", "", "#"),
    Dialect::well_known("go", "golang", "// /*").defining("func").printing("println"),
    Dialect::well_known("haskell", "hs", "-- {-").sessions("ghci prelude").prompting(HASKELL),
    Dialect::well_known("java", "", "// /*").sessions("jshell"),
    Dialect::well_known("julia", "jl", "#").sessions("jldoctest julia-repl").prompts(&["help?>", "({word}) pkg>"]),
    Dialect::well_known("kotlin", "kt", "//").defining("fun"),
    Dialect::well_known("lisp", "commonlisp common-lisp cl elisp emacs-lisp", ";").defining("(defun").prompting(LISP),
    Dialect::well_known("lua", "", "--").signs(&[Sign::GREATER_THAN]),
    Dialect::well_known("mysql", "mariadb", "--").prompting(MYSQL),
    Dialect::well_known("ocaml", "ml", "(*").sessions("utop").prompting(OCAML),
    Dialect::well_known("perl", "pl", "#").defining("use").printing("say"),
    PHP,
    Dialect::well_known("postgresql", "postgres psql", "--").prompting(QUERIES),
    Dialect::well_known("powershell", "pwsh ps1", "#"),
    Dialect::well_known("r", "", "#").signs(&[Sign::GREATER_THAN]),
    Dialect::well_known("rust", "rs", "// /*").defining("fn"),
    Dialect::well_known("scala", "", "//").prompting(Prompts { second: "|", ..Prompts::NONE }),
    Dialect::well_known("scheme", "racket rkt guile", ";").defining("(define").printing("display").prompts(&["{n} ]=>", "#;{n}>"]),
    Dialect::well_known("swift", "", "//"),
    Dialect::well_known("typescript", "ts tsx", "// /*"),
    Dialect::lesser_known("ada", "", "--"),
    Dialect::lesser_known("agda", "", "--"),
    Dialect::lesser_known("apl", "dyalog", "⍝").indenting(has_array_glyphs),
    Dialect::lesser_known("applescript", "", "--"),
    Dialect::lesser_known("awk", "", "#"),
    Dialect::lesser_known("basic", "vb vba vbnet", "'"),
    Dialect::lesser_known("bc", "", "#"),
    Dialect::lesser_known("bqn", "", "#").indenting(has_array_glyphs),
    Dialect::lesser_known("coffeescript", "coffee", "#"),
    Dialect::lesser_known("crystal", "cr", "#"),
    Dialect::lesser_known("d", "", "//").printing("writeln"),
    Dialect::lesser_known("dart", "", "//"),
    Dialect::lesser_known("elm", "", "--"),
    Dialect::lesser_known("fennel", "", ";"),
    Dialect::lesser_known("fortran", "", "!"),
    Dialect::lesser_known("fsharp", "", "// (*"),
    Dialect::lesser_known("gdb", "lldb", "").prompts(&["(gdb)", "(lldb)"]),
    Dialect::lesser_known("gdscript", "", "#"),
    Dialect::lesser_known("gleam", "", "//"),
    Dialect::lesser_known("gp", "pari parigp", "").prompting(GP),
    Dialect::lesser_known("groovy", "", "//"),
    Dialect::lesser_known("hy", "", ";"),
    Dialect::lesser_known("idris", "", "--"),
    Dialect::lesser_known("ivy", "", "").indenting(|_, _| false),
    Dialect::lesser_known("j", "ijs", "NB.").indenting(is_like_j),
    Dialect::lesser_known("janet", "", "#"),
    Dialect::lesser_known("joy", "", "(*"),
    Dialect::lesser_known("jq", "", "#"),
    Dialect::lesser_known("jsonnet", "", "//"),
    Dialect::lesser_known("k", "", "/").indenting(|_, _| false),
    Dialect::lesser_known("kap", "", "").indenting(has_array_glyphs),
    Dialect::lesser_known("klong", "", "").indenting(|_, _| false),
    Dialect::lesser_known("lean", "", "--"),
    Dialect::lesser_known("mathematica", "wolfram", "(*").prompts(&["In[{n}]:="]),
    Dialect::lesser_known("matlab", "octave", "%"),
    Dialect::lesser_known("maxima", "", "").prompting(Prompts { known: &["(%i{n})"], answer_labels: "(%o", ..Prompts::NONE }),
    Dialect::lesser_known("mongosh", "", "").prompts(&["{word} [direct: {word}] {word}>"]),
    Dialect::lesser_known("moonscript", "", "--"),
    Dialect::lesser_known("nim", "", "#"),
    Dialect::lesser_known("nix", "", "#"),
    Dialect::lesser_known("nu", "", "#"),
    Dialect::lesser_known("odin", "", "//"),
    Dialect::lesser_known("pascal", "", "(*"),
    Dialect::lesser_known("pdb", "", "").prompts(&["(Pdb)"]),
    Dialect::lesser_known("postscript", "ps", "%").prompting(Prompts { touching: &["GS>", "GS<{n}>"], ..Prompts::NONE }),
    Dialect::lesser_known("prolog", "", "%").prompting(Prompts { known: &["?-", "| ?-"], second: "|", ..Prompts::NONE }),
    Dialect::lesser_known("purescript", "", "--"),
    Dialect::lesser_known("q", "", "/").prompting(Prompts { touching: &["q)"], ..Prompts::NONE }),
    Dialect::lesser_known("raku", "", "#"),
    Dialect::lesser_known("reason", "", "//"),
    Dialect::lesser_known("rebol", "red", ";"),
    Dialect::lesser_known("rescript", "", "//"),
    Dialect::lesser_known("sage", "", "").prompts(&["sage:"]),
    Dialect::lesser_known("scilab", "", "").signs(&[Sign { text: "-->", opens_session: |line| line.is_first && line.has_own_label() }]),
    Dialect::lesser_known("sml", "", "(*").signs(&[SML_SIGN]),
    Dialect::lesser_known("uiua", "", "#").indenting(|_, _| false),
    Dialect::lesser_known("v", "", "//"),
    Dialect::lesser_known("wren", "", "//"),
    Dialect::lesser_known("zig", "", "//"),
];

const FACTOR: Dialect = {
    let mut factor = Dialect::well_known("factor", "", "!")
        .defining(":: using: in:")
        .printing("print write")
        .prompts(&["IN: scratchpad", "( scratchpad )"]);
    factor.code.is_postfix = true;
    factor.code.constants = "t f";
    factor.code.statement_ends = "print clear";
    factor
};

const PHP: Dialect = {
    let mut php = Dialect::well_known("php", "", "# // /*")
        .printing("var_dump print_r")
        .prompts(&["php >"]);
    php.code.clauses = "elseif";
    php
};

const CLOJURE: Prompts = Prompts {
    known: &["user=>"],
    lent: "user=>",
    ..Prompts::NONE
};

const HASKELL: Prompts = Prompts {
    // GHCi lists the modules that are loaded, as in `Prelude Data.List>`.
    recognises: Some(|text| {
        let is_module = |word: &str| {
            let name = word.trim_start_matches('*');
            name.starts_with(char::is_uppercase)
                && name
                    .chars()
                    .all(|c| c.is_alphanumeric() || "._".contains(c))
        };
        (text.starts_with("Prelude") || text.starts_with('*'))
            && text
                .strip_suffix('>')
                .is_some_and(|modules| modules.split(' ').all(is_module))
    }),
    ..Prompts::NONE
};

const LISP: Prompts = Prompts {
    known: &["CL-USER {n} >"],
    signs: &[lisp_sign("*"), lisp_sign("?"), lisp_sign("=>")],
    ..Prompts::NONE
};

const fn lisp_sign(text: &'static str) -> Sign {
    Sign {
        text,
        opens_session: |line| {
            line.is_first
                && line.code.starts_with('(')
                && line.following.iter().any(|it| !it.trim().is_empty())
        },
    }
}

const QUERIES: Prompts = Prompts {
    rest_of_statement: Some(sql::rest_of_query),
    ..Prompts::NONE
};

const MYSQL: Prompts = Prompts {
    known: &["MariaDB {word}>"],
    second: "-> '> \">",
    ..QUERIES
};

const OCAML: Prompts = Prompts {
    known: &["utop #"],
    signs: &[Sign {
        text: "#",
        opens_session: |line| line.code.ends_with(";;") || line.is_first && line.has_own_label(),
    }],
    rest_of_statement: Some(|prompt, code, rest| {
        (prompt.ends_with('#') && !prompt.ends_with("=#") && !code.contains(";;"))
            .then(|| lines_through(rest, |line| line.ends_with(";;")))
    }),
    ..Prompts::NONE
};

const GP: Prompts = Prompts {
    known: &["gp >"],
    signs: &[Sign {
        text: "?",
        opens_session: |line| line.is_first && line.has_own_label(),
    }],
    ..Prompts::NONE
};

const SML_SIGN: Sign = Sign {
    text: "-",
    opens_session: |line| {
        line.is_first && line.code.ends_with(';') && line.following[0].starts_with("val ")
    },
};

fn has_array_glyphs(lines: &[&str], _: usize) -> bool {
    let is_glyph = |c| matches!(c, '⌶'..='⍺' | '←' | '↕' | '‿' | '¨');
    lines.iter().any(|line| line.contains(is_glyph))
}

fn is_like_j(lines: &[&str], width: usize) -> bool {
    let has_its_words = |line: &&str| {
        ["=:", "=.", "i.", "NB.", "+/"]
            .iter()
            .any(|it| line.contains(it))
    };
    width == 3 && lines.iter().any(has_its_words)
}

/// Setters that keep a row on one line.
impl Dialect {
    const fn sessions(mut self, labels: Words) -> Self {
        self.session_labels = labels;
        self
    }

    const fn prompting(mut self, prompts: Prompts) -> Self {
        self.prompts = prompts;
        self
    }

    const fn prompts(mut self, known: &'static [&'static str]) -> Self {
        self.prompts.known = known;
        self
    }

    const fn signs(mut self, signs: &'static [Sign]) -> Self {
        self.prompts.signs = signs;
        self
    }

    const fn indenting(mut self, is_session: fn(&[&str], usize) -> bool) -> Self {
        self.prompts.indents = Some(is_session);
        self
    }

    const fn defining(mut self, keywords: Words) -> Self {
        self.code.definitions = keywords;
        self
    }

    const fn printing(mut self, functions: Words) -> Self {
        self.code.printers = functions;
        self
    }
}
