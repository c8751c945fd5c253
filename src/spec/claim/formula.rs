//! The expression language of formulas, from text to a tree.

use super::tokens::{self, Token, TokenKind};

/// Trees are walked by recursion, so neither their nesting nor a chain of operators may be long.
const MAX_DEPTH: usize = 32;
const MAX_OPERATORS: usize = 100;

#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Int(i128),
    Float(f64),
    /// With its escapes as written.
    Str(String),
    Name(String),
    /// The operand at this position, counting from the deepest.
    Operand(usize),
    /// A function, a method or an operator, by name. Lists, indexes and slices are calls too.
    Call(String, Vec<Expr>),
    /// A formula that contains `^`, parsed twice: with `^` as exclusive or, and as a power.
    Caret(Box<[Expr; 2]>),
    /// Why the text is no formula.
    Unreadable(String),
}

impl Expr {
    pub fn parse(text: &str) -> Self {
        Self::try_parse(text).unwrap_or_else(Self::Unreadable)
    }

    fn try_parse(text: &str) -> Result<Self, String> {
        let tokens = tokens::split(text)?;
        let read = |caret_is_power| {
            let mut parser = Parser {
                tokens: &tokens,
                caret_is_power,
                in_list: false,
                depth: 0,
                operators: 0,
            };
            let expr = parser.conditional()?;
            parser
                .tokens
                .is_empty()
                .then_some(expr)
                .ok_or_else(|| parser.unexpected())
        };
        if tokens
            .iter()
            .any(|it| it.kind == TokenKind::Symbol && it.text == "^")
        {
            return Ok(Self::Caret(Box::new([read(false)?, read(true)?])));
        }
        read(false)
    }

    /// This expression and all within it, outermost first.
    pub fn walk(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let expr = pending.pop()?;
            match expr {
                Self::Call(_, arguments) => pending.extend(arguments.iter().rev()),
                Self::Caret(readings) => pending.extend(readings.iter()),
                _ => {}
            }
            Some(expr)
        })
    }

    /// The operands and constants that it mentions.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.walk().filter_map(|expr| match expr {
            Self::Name(name) => Some(name.as_str()),
            _ => None,
        })
    }

    /// The arguments, if this is a call of `function`.
    pub fn arguments_of(&self, function: &str) -> Option<&[Self]> {
        match self {
            Self::Call(name, arguments) if name == function => Some(arguments),
            _ => None,
        }
    }

    /// With each name replaced. `None` if it is unreadable, or a name has no replacement.
    pub(super) fn with_names(self, replace: &dyn Fn(&str) -> Option<Self>) -> Option<Self> {
        let replaced = |it: Self| it.with_names(replace);
        Some(match self {
            Self::Name(name) => replace(&name)?,
            Self::Call(name, arguments) => Self::Call(
                name,
                arguments.into_iter().map(replaced).collect::<Option<_>>()?,
            ),
            Self::Caret(readings) => {
                let [xor, power] = readings.map(replaced);
                Self::Caret(Box::new([xor?, power?]))
            }
            Self::Unreadable(_) => return None,
            constant => constant,
        })
    }

    /// Moves each operand to the position that `order` has for it.
    pub fn renumber(&mut self, order: &[usize]) {
        match self {
            Self::Operand(at) => *at = order[*at],
            Self::Call(_, arguments) => arguments.iter_mut().for_each(|it| it.renumber(order)),
            Self::Caret(readings) => readings.iter_mut().for_each(|it| it.renumber(order)),
            _ => {}
        }
    }

    pub fn is_readable(&self) -> bool {
        !matches!(self, Self::Unreadable(_))
    }
}

pub(super) fn call<const N: usize>(name: &str, arguments: [Expr; N]) -> Expr {
    Expr::Call(name.to_owned(), arguments.into())
}

/// How tightly operators bind. The order is Python's.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Conditional,
    Or,
    And,
    Comparison,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Product,
    Power,
}

struct Parser<'a> {
    tokens: &'a [Token<'a>],
    caret_is_power: bool,
    /// Directly within a list's brackets, where a space may separate elements.
    in_list: bool,
    depth: usize,
    operators: usize,
}

type Parsed = Result<Expr, String>;

impl<'a> Parser<'a> {
    fn conditional(&mut self) -> Parsed {
        let first = self.above(Level::Conditional)?;
        if self.eat("?") {
            let then = self.nested(self.in_list, Self::conditional)?;
            self.expect(":")?;
            let otherwise = self.nested(self.in_list, Self::conditional)?;
            return Ok(call("if", [first, then, otherwise]));
        }
        if self.eat("if") {
            let condition = self.above(Level::Conditional)?;
            self.expect("else")?;
            let otherwise = self.nested(self.in_list, Self::conditional)?;
            return Ok(call("if", [condition, first, otherwise]));
        }
        Ok(first)
    }

    /// An expression whose operators all bind tighter than `floor`.
    fn above(&mut self, floor: Level) -> Parsed {
        let mut left = self.nested(self.in_list, Self::prefixed)?;
        // The right side of the last comparison, with which a chain such as `a < b < c` goes on.
        let mut compared: Option<Expr> = None;
        while let Some((name, level)) = self.infix().filter(|(_, level)| *level > floor) {
            if !self.sees_pi() {
                self.advance();
            }
            self.count_operator()?;
            // A power groups to the right.
            let right = self.above(level.min(Level::Product))?;
            let chained = compared.take().filter(|_| level == Level::Comparison);
            compared = (level == Level::Comparison).then(|| right.clone());
            left = match chained {
                Some(middle) => {
                    // The middle stands in the tree twice, and so counts twice.
                    middle.walk().try_for_each(|_| self.count_operator())?;
                    call("and", [left, call(name, [middle, right])])
                }
                None => call(name, [left, right]),
            };
        }
        Ok(left)
    }

    fn infix(&self) -> Option<(&'a str, Level)> {
        let [token, after @ ..] = self.tokens else {
            return None;
        };
        let is_sign = token.spaced && after.first().is_some_and(|next| !next.spaced);
        Some(match token.text {
            _ if token.kind == TokenKind::Quoted => return None,
            "-" if self.in_list && is_sign => return None,
            "or" | "||" => ("or", Level::Or),
            "and" | "&&" => ("and", Level::And),
            "=" => ("==", Level::Comparison),
            "==" | "!=" | "<" | "<=" | ">" | ">=" | "in" => (token.text, Level::Comparison),
            "|" => ("|", Level::BitOr),
            "^" if self.caret_is_power => ("**", Level::Power),
            "^" | "xor" => ("xor", Level::BitXor),
            "&" => ("&", Level::BitAnd),
            "<<" | ">>" => (token.text, Level::Shift),
            "+" | "-" | "++" => (token.text, Level::Sum),
            "*" | "/" | "//" | "%" => (token.text, Level::Product),
            "mod" => ("%", Level::Product),
            "**" => ("**", Level::Power),
            _ if self.sees_pi() && !self.in_list => ("*", Level::Product),
            _ => return None,
        })
    }

    fn prefixed(&mut self) -> Parsed {
        for (symbol, name, floor) in [
            ("-", "neg", Level::Product),
            ("~", "~", Level::Product),
            ("!", "not", Level::Product),
            ("not", "not", Level::And),
        ] {
            if self.eat(symbol) {
                return Ok(call(name, [self.above(floor)?]));
            }
        }
        let is_number = self
            .tokens
            .first()
            .is_some_and(|it| it.kind == TokenKind::Number);
        let mut expr = self.atom()?;
        // `2a` and `2(a + 1)` are products.
        if let (true, Some(next)) = (is_number, self.tokens.first())
            && !next.spaced
            && (next.kind == TokenKind::Name || self.sees("("))
        {
            return Ok(call("*", [expr, self.above(Level::Product)?]));
        }
        while let Some(longer) = self.suffixed(&expr)? {
            self.count_operator()?;
            expr = longer;
        }
        Ok(expr)
    }

    fn suffixed(&mut self, subject: &Expr) -> Result<Option<Expr>, String> {
        if matches!(self.tokens, [open, word, ..] if open.text == "(" && word.text == "mod") {
            self.tokens = &self.tokens[2..];
            let modulus = self.enclosed(")")?;
            return Ok(Some(call("%", [subject.clone(), modulus])));
        }
        if self.tokens.first().is_none_or(|next| next.spaced) {
            return Ok(None);
        }
        Ok(Some(if self.eat("!") {
            call("factorial", [subject.clone()])
        } else if self.eat("²") {
            call("**", [subject.clone(), Expr::Int(2)])
        } else if self.eat("³") {
            call("**", [subject.clone(), Expr::Int(3)])
        } else if self.eat("[") {
            self.nested(false, |parser| parser.subscript(subject.clone()))?
        } else if self.eat(".") {
            let method = self.tokens.first().filter(|it| it.kind == TokenKind::Name);
            let method = method.ok_or_else(|| self.unexpected())?.text;
            self.advance();
            let mut arguments = vec![subject.clone()];
            arguments.extend(self.arguments()?.unwrap_or_default());
            Expr::Call(method.to_owned(), arguments)
        } else {
            return Ok(None);
        }))
    }

    /// An index or a slice, after its opening bracket. A bound that is left out is `nil`.
    fn subscript(&mut self, subject: Expr) -> Parsed {
        let mut arguments = vec![subject];
        loop {
            let is_open = self.sees(":") || self.sees("]") && arguments.len() > 1;
            arguments.push(match is_open {
                true => Expr::Name("nil".to_owned()),
                false => self.conditional()?,
            });
            if !self.eat(":") {
                self.expect("]")?;
                let name = if arguments.len() == 2 { "at" } else { "slice" };
                return Ok(Expr::Call(name.to_owned(), arguments));
            }
        }
    }

    fn atom(&mut self) -> Parsed {
        if self.eat("(") {
            return self.enclosed(")");
        } else if self.eat("[") {
            return self.nested(true, Self::list);
        } else if self.eat("|") {
            let inner = self.above(Level::BitOr)?;
            self.expect("|")?;
            return Ok(call("abs", [inner]));
        }
        let token = self
            .tokens
            .first()
            .filter(|it| it.kind != TokenKind::Symbol);
        let Token { kind, text, .. } = *token.ok_or_else(|| self.unexpected())?;
        self.advance();
        Ok(match kind {
            TokenKind::Number => number(text).ok_or_else(|| format!("`{text}` is too large"))?,
            TokenKind::Quoted => Expr::Str(text.to_owned()),
            _ => match self.arguments()? {
                Some(arguments) => Expr::Call(text.to_owned(), arguments),
                None => Expr::Name(text.to_owned()),
            },
        })
    }

    /// A list or a range, after its opening bracket.
    fn list(&mut self) -> Parsed {
        let mut elements = Vec::new();
        while !self.eat("]") {
            let element = self.conditional()?;
            if elements.is_empty() && self.eat("..") {
                let last = self.enclosed("]")?;
                // The direction comes from how the range is written, not from the values:
                // `[n-1..0]` counts down even where n is 0.
                let descends = element.names().next().is_some() && last.names().next().is_none();
                let name = if descends { "down_to" } else { "up_to" };
                return Ok(call(name, [element, last]));
            }
            elements.push(element);
            self.eat(",");
        }
        Ok(Expr::Call("list".to_owned(), elements))
    }

    fn arguments(&mut self) -> Result<Option<Vec<Expr>>, String> {
        if self.tokens.first().is_none_or(|next| next.spaced) || !self.eat("(") {
            return Ok(None);
        }
        let mut arguments = Vec::new();
        while !self.eat(")") {
            if !arguments.is_empty() {
                self.expect(",")?;
            }
            arguments.push(self.nested(false, Self::conditional)?);
        }
        Ok(Some(arguments))
    }

    fn enclosed(&mut self, closer: &str) -> Parsed {
        let expr = self.nested(false, Self::conditional)?;
        self.expect(closer).map(|()| expr)
    }

    fn nested(&mut self, in_list: bool, parse: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        if self.depth == MAX_DEPTH {
            return Err("it nests too deeply".to_owned());
        }
        let outer = std::mem::replace(&mut self.in_list, in_list);
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        self.in_list = outer;
        parsed
    }

    fn count_operator(&mut self) -> Result<(), String> {
        self.operators += 1;
        (self.operators <= MAX_OPERATORS)
            .then_some(())
            .ok_or_else(|| "it is too long".to_owned())
    }

    fn sees(&self, text: &str) -> bool {
        let next = self.tokens.first();
        next.is_some_and(|next| next.kind != TokenKind::Quoted && next.text == text)
    }

    /// Pi multiplies even with no operator before it, as in `4/3 pi`.
    fn sees_pi(&self) -> bool {
        self.sees("pi") || self.sees("π")
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.sees(text);
        if found {
            self.advance();
        }
        found
    }

    fn expect(&mut self, text: &str) -> Result<(), String> {
        self.eat(text)
            .then_some(())
            .ok_or_else(|| self.unexpected())
    }

    fn advance(&mut self) {
        self.tokens = &self.tokens[1..];
    }

    fn unexpected(&self) -> String {
        match self.tokens.first() {
            Some(token) => format!("`{}` is out of place", token.text),
            None => "it ends too soon".to_owned(),
        }
    }
}

fn number(text: &str) -> Option<Expr> {
    match text.strip_prefix("0x") {
        Some(digits) => i128::from_str_radix(digits, 16).ok().map(Expr::Int),
        None if text.contains(['.', 'e', 'E']) => text.parse().ok().map(Expr::Float),
        None => text.parse().ok().map(Expr::Int),
    }
}
