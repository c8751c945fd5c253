//! Running functions: calls, conditions, repetition and errors.

use std::mem;
use std::rc::Rc;

use dashu::rational::RBig;

use super::prelude::*;
use crate::lang::sclin::compiler::Function;
use crate::lang::sclin::error::catch;
use crate::lang::sclin::task::{Memory, Task};

pub const BUILTINS: &[Definition] = &[
    unary("\\", [Whole], |m, [a]| {
        m.shaped(Shape::Fn(m.context.line), vec![a])
    }),
    control("#", 1, |m| {
        let code = m.pop();
        m.call(code)
    }),
    control("&#", 2, |m| call_if(m, true)).with_shortcut(branch(true, false)),
    control("|#", 2, |m| call_if(m, false)).with_shortcut(branch(false, true)),
    control("?#", 3, |m| {
        let [condition, then, otherwise] = m.operands();
        let truth = m.truth(&condition)?;
        m.call(if truth { then } else { otherwise })
    })
    .with_shortcut(branch(true, true)),
    control("??#", 1, first_case),
    effect("*#", 2, repeat),
    control("end", 0, |_| Ok(Flow::End)),
    effect("Q", 1, |m| evaluate_each(m, |m, job| job.run(m))),
    effect("!Q", 1, evaluate_caught),
    effect(")!", 1, evaluate_caught),
    effect("~Q", 1, evaluate_later),
    effect(")~", 1, evaluate_later),
    effect("!#", 2, try_catch),
    effect(">!", 1, |m| {
        let thrown = m.pop();
        Err(m.error(thrown)?.thrown())
    }),
    binary("'", [Whole, Whole], |m, [a, code]| {
        let items = m.list(a.clone())?;
        let results = Callback::new(m, code)?.results(m, items)?;
        m.convert(results.into(), &a)
    }),
    effect("'_", 1, |m| {
        let code = m.pop();
        let callback = Callback::new(m, code)?;
        let stack = mem::take(&mut m.stack);
        let result = callback.call(m, [stack.into()])?;
        m.stack = m.list(result)?;
        Ok(())
    }),
];

const fn branch(if_true: bool, if_false: bool) -> Shortcut {
    Shortcut::Branch { if_true, if_false }
}

fn call_if(m: &mut Machine, wanted: bool) -> Result<Flow> {
    let [condition, code] = m.operands();
    if m.truth(&condition)? == wanted {
        return m.call(code);
    }
    Ok(Flow::Next)
}

fn first_case(m: &mut Machine) -> Result<Flow> {
    let cases = m.pop();
    for (condition, code) in m.map(cases)?.iter() {
        let verdict = evaluate(m, condition.clone())?;
        if m.truth(&verdict)? {
            return m.call(code.clone());
        }
    }
    Ok(Flow::Next)
}

fn repeat(m: &mut Machine) -> Result<()> {
    let [code, times] = m.operands();
    let times = m.num(&times)?.round_with(RBig::ceil, m.meter())?;
    let function = m.function(code)?;
    (0..m.count(&times.into())?).try_for_each(|_| m.run_nested(&function))
}

/// Runs `code` on a copy of the stack, and gives the top that it reaches.
fn evaluate(m: &mut Machine, code: Value) -> Result<Value> {
    let function = m.function(code)?;
    let (ending, mut reached) = run_on_copy(m, &function)?;
    ending.map(|()| reached.pop().unwrap_or_default())
}

/// How `function` ends, and the stack that it leaves. The machine's own is as it was.
fn run_on_copy(m: &mut Machine, function: &Function) -> Result<(Result<()>, Vec<Value>)> {
    let saved = m.copy_of_stack()?;
    let ending = m.run_nested(function);
    Ok((ending, mem::replace(&mut m.stack, saved)))
}

/// A function, with the stack and locals to run it on.
struct Job {
    callback: Callback,
    stack: Rc<Vec<Value>>,
}

impl Job {
    fn run(&self, m: &mut Machine) -> Result<Value> {
        m.meter().allocate::<Value>(self.stack.len())?;
        self.callback.call(m, self.stack.iter().cloned())
    }
}

/// Replaces each function in the top value with what `finish` makes of it as a job.
fn evaluate_each(m: &mut Machine, finish: fn(&mut Machine, Job) -> Result<Value>) -> Result<()> {
    let code = m.pop();
    let stack = Rc::new(m.copy_of_stack()?);
    let formula = move |m: &mut Machine, [code]: [Value; 1]| {
        let (callback, stack) = (Callback::new(m, code)?, Rc::clone(&stack));
        finish(m, Job { callback, stack })
    };
    vectorise(m, [code], [Each], &formula).map(|result| m.push(result))
}

fn evaluate_caught(m: &mut Machine) -> Result<()> {
    evaluate_each(m, |m, job| {
        Outcome::of(job.run(m), m.meter()).map(Value::Try)
    })
}

fn evaluate_later(m: &mut Machine) -> Result<()> {
    evaluate_each(m, |m, job| {
        m.meter().allocate::<Task>(2)?;
        Ok(Value::Task(Task::new(0.0, Memory::None, move |m| {
            job.run(m)
        })))
    })
}

fn try_catch(m: &mut Machine) -> Result<()> {
    let [attempt, handler] = m.operands();
    let attempt = m.function(attempt)?;
    match run_on_copy(m, &attempt)? {
        (Ok(()), reached) => m.stack = reached,
        (Err(fault), _) => {
            let error = catch(fault, m.meter())?;
            m.push(Value::Err(error));
            evaluate(m, handler)?;
        }
    }
    Ok(())
}
