//! Variables and scopes. Each name has a stack of bindings of its own, so that reading a variable
//! takes no search through the scopes.

use rustc_hash::FxHashMap;

use super::value::Value;
use crate::runtime::words::push;
use crate::runtime::{Fault, Meter, Result};

#[derive(Default)]
pub struct Variables {
    names: FxHashMap<Box<[char]>, Variable>,
    /// For each variable, its bindings, outermost first.
    bindings: Vec<Vec<Binding>>,
    /// The variable of every binding, grouped by scope, outermost first.
    bound: Vec<Variable>,
    /// For each scope but the global one, where its group starts in `bound`.
    scopes: Vec<usize>,
    /// The depth of the current call's own scope, which `leavescope` may not close.
    floor: usize,
}

#[derive(Clone, Copy)]
pub struct Variable(usize);

struct Binding {
    /// The depth of its scope. The global scope has depth 0.
    depth: usize,
    /// `None` once `swapoutvar` has taken it.
    value: Option<Value>,
}

/// What [`Variables::leave_call`] needs to go back to a caller's scopes.
#[derive(Clone, Copy)]
pub struct CallerFloor(usize);

impl Variables {
    pub fn named(&mut self, name: &[char], meter: &mut Meter) -> Result<Variable> {
        meter.allocate::<char>(name.len())?;
        if let Some(variable) = self.names.get(name) {
            return Ok(*variable);
        }
        meter.grow::<[Binding; 8]>(self.bindings.len(), 1)?;
        let variable = Variable(self.bindings.len());
        self.bindings.push(Vec::new());
        self.names.insert(name.into(), variable);
        Ok(variable)
    }

    /// The innermost binding that has a value, if there is one.
    #[inline]
    fn find(
        &mut self,
        variable: Variable,
        meter: &mut Meter,
    ) -> Result<Option<&mut Option<Value>>> {
        for binding in self.bindings[variable.0].iter_mut().rev() {
            if binding.value.is_some() {
                return Ok(Some(&mut binding.value));
            }
            meter.step()?;
        }
        Ok(None)
    }

    #[inline]
    pub fn get(&mut self, variable: Variable, meter: &mut Meter) -> Result<Option<Value>> {
        Ok(self.find(variable, meter)?.and_then(|value| value.clone()))
    }

    pub fn swap_out(&mut self, variable: Variable, meter: &mut Meter) -> Result<Option<Value>> {
        Ok(self.find(variable, meter)?.and_then(Option::take))
    }

    /// Sets `variable` in the innermost scope.
    #[inline(always)]
    pub fn store(&mut self, variable: Variable, value: Value) {
        let (depth, value) = (self.scopes.len(), Some(value));
        let bindings = &mut self.bindings[variable.0];
        match bindings.last_mut() {
            Some(binding) if binding.depth == depth => binding.value = value,
            _ => {
                push(bindings, Binding { depth, value });
                self.bound.push(variable);
            }
        }
    }

    /// Sets `variable` in the scope below the innermost, or in the global one if that is all.
    pub fn store_outer(&mut self, variable: Variable, value: Value) {
        let [outer @ .., innermost_start] = self.scopes.as_mut_slice() else {
            return self.store(variable, value);
        };
        let (depth, value) = (outer.len(), Some(value));
        let bindings = &mut self.bindings[variable.0];
        let shadowed = bindings.last().is_some_and(|last| last.depth > depth);
        let place = bindings.len() - usize::from(shadowed);
        match bindings[..place].last_mut() {
            Some(binding) if binding.depth == depth => binding.value = value,
            _ => {
                bindings.insert(place, Binding { depth, value });
                // Order within a scope's group does not matter, so make room by moving the
                // innermost group's first member to its end.
                let end = self.bound.len();
                self.bound.push(variable);
                self.bound.swap(*innermost_start, end);
                *innermost_start += 1;
            }
        }
    }

    #[inline]
    pub fn enter_scope(&mut self, meter: &Meter) -> Result<()> {
        meter.fits::<Binding>(self.scopes.len() + self.bound.len())?;
        self.scopes.push(self.bound.len());
        Ok(())
    }

    pub fn leave_scope(&mut self) -> Result<()> {
        if self.scopes.len() == self.floor {
            return Err(Fault::new("no scope of `enterscope` is open in this call"));
        }
        self.close_scopes(self.scopes.len() - 1);
        Ok(())
    }

    #[inline]
    pub fn enter_call(&mut self, meter: &Meter) -> Result<CallerFloor> {
        self.enter_scope(meter)?;
        let floor = std::mem::replace(&mut self.floor, self.scopes.len());
        Ok(CallerFloor(floor))
    }

    /// Closes the call's scope, and any that it left open.
    #[inline]
    pub fn leave_call(&mut self, caller: CallerFloor) {
        self.close_scopes(self.floor - 1);
        self.floor = caller.0;
    }

    /// Closes the scopes that are deeper than `depth`, of which there must be one.
    #[inline(always)]
    fn close_scopes(&mut self, depth: usize) {
        let start = self.scopes[depth];
        for variable in &self.bound[start..] {
            self.bindings[variable.0].pop();
        }
        self.bound.truncate(start);
        self.scopes.truncate(depth);
    }
}
