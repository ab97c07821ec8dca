//! A function that is defined by recursion, as a constant with its cases and its equations.

use super::obstacle::{Obstacle, UNCHECKED, Written};
use super::steps::literal_values;
use super::{Context, FIRST_INDEX, Writer, call, names};
use crate::kernel::{Name, Op, Sort, Substitution, Term, definition};

/// The constants for one function.
#[derive(Clone)]
pub struct Constants {
    function: String,
    /// What its cases may know of it.
    earlier: String,
    /// The lemmas that state the kernel's definitions of those two.
    equations: String,
    agreement: String,
    /// Their first arguments.
    context: Context,
}

/// `function` with standard variables, so that it is one constant whichever binder they come from.
fn shape(function: &Term) -> Written<Term> {
    let mut renaming = Substitution::of_rings([])?;
    for (place, variable) in function.variables().iter().enumerate() {
        if variable.variables().len() > 1 {
            return Err(Obstacle::Untranslated("a recursion with dependent variables"));
        }
        let name = Name { label: format!("v{place}").into(), index: FIRST_INDEX };
        renaming.set(variable, &Term::var(name, variable.sort()))?;
    }
    Ok(renaming.term(function)?)
}

impl Writer<'_> {
    /// The name of the recursion `function`, which is defined here unless it is already.
    pub(super) fn declare_recursion(&mut self, function: &Term) -> Written {
        Ok(self.constants(function)?.function)
    }

    /// A recursion, or its earlier values, as an argument.
    pub(super) fn recursive_function(&mut self, function: &Term) -> Written {
        match function.view() {
            (Op::Earlier, [whole, bound]) => {
                let bound = self.term(bound)?;
                self.constant_for(whole, |own| &own.earlier, &[bound])
            }
            _ => self.constant_for(function, |own| &own.function, &[]),
        }
    }

    /// One of the constants of `function`, at its context, its variables and `more`.
    fn constant_for(
        &mut self,
        function: &Term,
        choose: fn(&Constants) -> &String,
        more: &[String],
    ) -> Written {
        let constants = self.constants(function)?;
        self.require(&constants.context);
        let variables = self.terms(&Vec::from_iter(function.variables()))?;
        let arguments = constants.context.keys().chain(&variables).chain(more);
        Ok(call(&names::mention(choose(&constants)), arguments))
    }

    /// A proof of the kernel's definition of `term`, a call of a recursion or of its earlier values.
    pub(super) fn call_equations(&mut self, term: &Term) -> Written {
        let (function, arguments) = term.args().split_first().ok_or(UNCHECKED)?;
        if let (Op::Earlier, [whole, bound]) = function.view() {
            let values = self.terms(&[std::slice::from_ref(bound), arguments].concat())?;
            return self.constant_for(whole, |own| &own.agreement, &values);
        }
        let (n, fixed) = arguments.split_last().ok_or(UNCHECKED)?;
        let values = [literal_values(function, fixed), vec![n.clone()]].concat();
        let texts = self.terms(&values)?;
        let proof = self.constant_for(function, |own| &own.equations, &texts)?;
        let [wanted, known] = [term, &function.call(&values)].map(definition);
        self.convert(&wanted.ok_or(UNCHECKED)?, (&known.ok_or(UNCHECKED)?, &proof), false)
    }

    fn constants(&mut self, function: &Term) -> Written<Constants> {
        let shape = shape(function)?;
        if let Some(known) = self.recursions.get(&shape) {
            return Ok(known.clone());
        }
        let text = self.outside_section(|writer| writer.recursion_text(&shape));
        let text = text.inspect_err(|_| drop(self.recursions.remove(&shape)))?;
        self.body += &text;
        Ok(self.recursions[&shape].clone())
    }

    /// The variables of the last case: the function itself, its parameters, and the number.
    fn case_variables(&mut self, cases: &[Term]) -> Written<Vec<Term>> {
        let general = cases.last().ok_or(UNCHECKED)?;
        Ok(general.open_with(usize::MAX, |label, sort| Some(self.fresh(label, sort)))?.1)
    }

    /// The value at `variables`, by cases on the last of them.
    fn by_cases(&mut self, cases: &[Term], variables: &[Term]) -> Written {
        let (general, bases) = cases.split_last().ok_or(UNCHECKED)?;
        let (n, before) = variables.split_last().ok_or(UNCHECKED)?;
        let (n, mut text) = (self.term(n)?, String::new());
        for (number, case) in bases.iter().enumerate() {
            let value = self.bare(&case.instantiate(before)?)?;
            text += &format!("  if {n} =? {number} then {value} else\n");
        }
        let value = self.bare(&general.instantiate(variables)?)?;
        Ok(text + &format!("  let {n} := {n} - {} in {value}", bases.len()))
    }

    fn recursion_text(&mut self, function: &Term) -> Written {
        let (Op::Recursion(label), cases) = function.view() else { return Err(UNCHECKED) };
        let [name, by_cases, earlier, equations, agreement] =
            ["", "_cases", "_earlier", "_equations", "_agrees"]
                .map(|suffix| self.names.constant(&format!("{}{suffix}", label.0)));
        let variables = self.case_variables(cases)?;
        let [itself, fixed @ .., n] = &variables[..] else { return Err(UNCHECKED) };
        let (arguments, bound) = (&variables[1..], self.fresh("bound", &Sort::int()));
        let value = function.call(arguments);

        // Writing these finds the context, which all that follows takes as its first arguments.
        let (body, result) = (self.by_cases(cases, &variables)?, self.sort(value.sort())?);
        let free = Vec::from_iter(function.variables());
        let (free_binders, binders) = (self.binders(&free)?, self.binders(arguments)?);
        let context = self.section.context.clone();
        let outer =
            context.values().map(|own| format!(" {own}")).collect::<String>() + &free_binders;
        let given: Vec<String> = context.keys().cloned().chain(self.terms(&free)?).collect();
        let constants = Constants {
            function: name.clone(),
            earlier: earlier.clone(),
            equations: equations.clone(),
            agreement: agreement.clone(),
            context,
        };
        self.recursions.insert(function.clone(), constants);

        // In `Base` the number comes first, and the value there is a function of the parameters.
        let (mut scheme, index) = (call(&by_cases, &given), self.term(n)?);
        let (parameters, zero) = (self.terms(fixed)?, self.inhabitant(value.sort())?);
        let at = [std::slice::from_ref(&index), &parameters].concat();
        if !fixed.is_empty() {
            let known = self.lambda(arguments, &call("step_known", &at))?;
            let applied = call(&scheme, [vec![known], self.terms(arguments)?].concat());
            scheme = format!("(fun step_known {index} => {})", self.lambda(fixed, &applied)?);
        }
        let scheme = format!("{} {scheme}", self.lambda(fixed, &zero)?);

        let earlier_values = function.binary(Op::Earlier, &bound);
        let own_equations = self.bare(&definition(&value).ok_or(UNCHECKED)?)?;
        let agrees = self.bare(&definition(&earlier_values.call(arguments)).ok_or(UNCHECKED)?)?;
        let unfolded = [vec![function.binary(Op::Earlier, n)], arguments.to_vec()].concat();
        let unfolded = call(&call(&by_cases, &given), self.terms(&unfolded)?);
        let (value, itself) = (self.term(&value)?, self.binders([itself])?);
        let (bound, at, applied) = (self.term(&bound)?, at.join(" "), call("step_f", parameters));
        Ok(format!(
            "Definition {by_cases}{outer}{itself}{binders} : {result} :=\n{body}.\n\
             Definition {name}{outer}{binders} : {result} := Base.recursion {scheme} {at}.\n\
             Definition {earlier}{outer} ({bound} : Z){binders} : {result} :=\n  \
             Base.earlier {scheme} {bound} {at}.\n\
             Lemma {equations}{outer}{binders} :\n  {own_equations}.\n\
             Proof. change {value} with {unfolded}. cbv delta [{by_cases}] beta. \
             repeat simple apply Logic.conj; Base.by_its_case. Qed.\n\
             Lemma {agreement}{outer} ({bound} : Z){binders} :\n  {agrees}.\n\
             Proof. exact (fun hyp_1 => Logic.f_equal (fun step_f => {applied}) \
             (Base.earlier_agrees {scheme} {bound} {index} hyp_1)). Qed.\n"
        ))
    }
}
