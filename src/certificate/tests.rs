//! Small certificates that ask for a great deal of work or memory are refused by a limit, and one
//! that is stored still verifies.

use serde_json::{Value, json};

use crate::{Checker, Limit, Status};

/// Object 0 is ℤ, object 1 the variable `x`, and objects 2 and 3 are 0 and 1.
struct Forgery {
    objects: Vec<Value>,
    steps: Vec<Value>,
}

impl Forgery {
    fn new() -> Forgery {
        let mut forgery = Forgery { objects: vec![json!("int")], steps: Vec::new() };
        forgery.leaf(json!({"var": {"label": "x", "index": 0}}), 0);
        forgery.leaf(json!({"num": "0"}), 0);
        forgery.leaf(json!({"num": "1"}), 0);
        forgery
    }

    fn object(&mut self, object: Value) -> usize {
        self.objects.push(object);
        self.objects.len() - 1
    }

    fn leaf(&mut self, op: Value, sort: usize) -> usize {
        self.object(json!({"term": [op, [], sort]}))
    }

    fn term(&mut self, op: Value, args: &[usize]) -> usize {
        self.object(json!({"term": [op, args, null]}))
    }

    /// `base^rank`, multiplied coordinate by coordinate.
    fn power_of(&mut self, base: usize, rank: usize) -> usize {
        let one = self.leaf(json!({"num": "1"}), base);
        let entries: Vec<_> = (0..rank).map(|i| [i, i, i, one]).collect();
        let one = vec![one; rank];
        self.object(json!({"table": {"base": base, "rank": rank, "one": one, "entries": entries}}))
    }

    fn step(&mut self, rule: &str, terms: &[usize], premises: &[usize]) -> usize {
        self.steps.push(json!({"step": [rule, terms, premises]}));
        self.steps.len() - 1
    }

    /// Offers the last step as a proof of `False`, which must fail with these words.
    #[track_caller]
    fn expect_refusal(self, words: &str) {
        let claim = json!({"name": "t", "imported": false, "step": self.steps.len() - 1});
        let document = json!({
            "format": super::FORMAT, "version": super::VERSION,
            "objects": self.objects, "steps": self.steps, "theorems": [claim],
        });
        let checker = Checker::new().limit(Limit::Work, 1_000_000).limit(Limit::Memory, 10_000_000);
        let message = match checker.verify_text("theorem t : False", &document.to_string()) {
            Ok(report) => report.theorem("t").and_then(|t| t.message()).unwrap(),
            Err(error) => error.to_string(),
        };
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn reading_a_large_premise_is_paid_for_each_time() {
    let mut forgery = Forgery::new();
    let small = forgery.term(json!("eq"), &[1, 2]);
    let large = (0..16).fold(small, |part, _| forgery.term(json!("and"), &[part, part]));
    let assumed = forgery.step("assume", &[large], &[]);
    (0..100).for_each(|_| _ = forgery.step("project", &[small], &[assumed]));
    forgery.expect_refusal("--max-work");
}

#[test]
fn opening_binders_to_rewrite_is_paid_for() {
    let mut forgery = Forgery::new();
    let [known, goal] = [2, 3].map(|value| {
        let body = forgery.term(json!("le"), &[1, value]);
        let variables: Vec<usize> = (1..=300)
            .map(|index| forgery.leaf(json!({"var": {"label": "y", "index": index}}), 0))
            .collect();
        forgery.term(json!({"forall": "y"}), &[variables, vec![body]].concat())
    });
    let equation = forgery.term(json!("eq"), &[2, 3]);
    let premises = [known, equation].map(|claim| forgery.step("assume", &[claim], &[]));
    forgery.step("rewrite", &[goal], &premises);
    forgery.expect_refusal("--max-work");
}

#[test]
fn tables_share_the_budget() {
    let mut forgery = Forgery::new();
    let ring = (0..100).map(|_| forgery.power_of(0, 30)).last().unwrap();
    let zero = forgery.leaf(json!({"num": "0"}), ring);
    forgery.step("assume", &[zero], &[]);
    forgery.expect_refusal("--max-work");
}

#[test]
fn an_instance_keeps_to_the_limit_on_ranks() {
    let mut forgery = Forgery::new();
    let any = forgery.object(json!({"arbitrary": {"label": "R", "index": 0}}));
    let wide =
        forgery.object(json!({"table": {"base": any, "rank": 1000, "one": null, "entries": []}}));
    let pairs = forgery.power_of(0, 2);
    let [from, zero, to] = [any, wide, pairs].map(|ring| forgery.leaf(json!({"num": "0"}), ring));
    let claim = forgery.term(json!("eq"), &[zero, zero]);
    let general = forgery.step("normalize", &[claim], &[]);
    forgery.step("instantiate", &[from, to], &[general]);
    forgery.expect_refusal("--max-rank");
}

#[test]
fn a_long_list_does_not_become_a_deep_term() {
    let mut forgery = Forgery::new();
    let ideal = forgery.term(json!("span"), &vec![1; 400_000]);
    let member = forgery.term(json!("member"), &[1, ideal]);
    forgery.step("definition", &[member], &[]);
    forgery.expect_refusal("--max-nesting");
}

#[test]
fn a_wide_sort_is_refused_before_it_is_spelled_out() {
    let mut forgery = Forgery::new();
    let wide = forgery.object(json!({"function": vec![0; 1_900]}));
    let wider = forgery.object(json!({"function": vec![wide; 300_000]}));
    let function = forgery.leaf(json!({"var": {"label": "f", "index": 0}}), wider);
    forgery.step("assume", &[function], &[]);
    forgery.expect_refusal("--max-nesting");
}

#[test]
fn a_huge_numeral_is_refused_before_it_is_converted() {
    let mut forgery = Forgery::new();
    forgery.object(json!({"modular": "7".repeat(1_500_000)}));
    forgery.step("assume", &[1], &[]);
    forgery.expect_refusal("--max-numeral-bits");
}

#[test]
fn copies_of_a_long_numeral_are_paid_for() {
    let mut forgery = Forgery::new();
    let long = forgery.leaf(json!({"num": "7".repeat(20_000)}), 0);
    let sum = (0..1_000).fold(long, |sum, _| forgery.term(json!("add"), &[sum, long]));
    let claim = forgery.term(json!("le"), &[2, sum]);
    forgery.step("normalize", &[claim], &[]);
    forgery.expect_refusal("--max-work");
}

#[test]
fn terms_that_pile_up_reach_the_limit_on_memory() {
    let mut forgery = Forgery::new();
    let last = (0..100_000).map(|k| forgery.leaf(json!({"num": k.to_string()}), 0)).last().unwrap();
    let claim = forgery.term(json!("eq"), &[1, last]);
    forgery.step("assume", &[claim], &[]);
    forgery.expect_refusal("--max-memory");
}

#[test]
fn the_sort_of_a_lambda_is_limited_like_any_other() {
    let mut forgery = Forgery::new();
    let wide = forgery.object(json!({"function": vec![0; 1_900]}));
    let function = forgery.leaf(json!({"var": {"label": "f", "index": 0}}), wide);
    let lambda = forgery.term(json!({"lambda": "f"}), &[vec![function; 1_900], vec![1]].concat());
    forgery.step("assume", &[lambda], &[]);
    forgery.expect_refusal("--max-nesting");
}

#[test]
fn many_lambdas_around_a_small_body_are_paid_for() {
    let mut forgery = Forgery::new();
    let lambda = forgery.term(json!({"lambda": "x"}), &vec![1; 1_900]);
    forgery.step("assume", &[lambda], &[]);
    forgery.expect_refusal("--max-work");
}

#[test]
fn a_sum_that_is_out_of_reach_is_refused() {
    let mut forgery = Forgery::new();
    let last = forgery.leaf(json!({"num": "9".repeat(30)}), 0);
    let summand = forgery.term(json!({"lambda": "x"}), &[1, 1]);
    let sum = forgery.term(json!("sum"), &[2, last, summand]);
    let claim = forgery.term(json!("le"), &[2, sum]);
    forgery.step("normalize", &[claim], &[]);
    forgery.expect_refusal("--max-work");
}

#[test]
fn the_wrong_number_of_arguments_is_refused() {
    let binders = [json!({"lambda": "x"}), json!({"recursion": "f"})];
    let others = ["earlier", "sum", "product", "power", "natural", "apply"].map(|op| json!(op));
    for op in binders.iter().chain(&others) {
        for args in [&[][..], &[2; 4]] {
            let mut forgery = Forgery::new();
            let term = forgery.term(op.clone(), args);
            forgery.step("definition", &[term], &[]);
            forgery.expect_refusal("object 4");
        }
    }
}

#[test]
fn the_variable_of_a_lambda_cannot_be_written() {
    let mut forgery = Forgery::new();
    let loose = forgery.leaf(json!({"local": 0}), 0);
    forgery.step("square", &[loose], &[]);
    forgery.expect_refusal("unknown variant `local`");
}

/// Never regenerate this fixture: it stands for the certificates that users have stored.
#[test]
fn a_stored_certificate_with_induction_and_recursion_verifies() {
    let fixture = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/version-1-recursion");
    let [text, certificate] =
        ["goal", "json"].map(|end| std::fs::read_to_string(format!("{fixture}.{end}")).unwrap());
    let report = Checker::new().verify_text(&text, &certificate).unwrap();
    let statuses = Vec::from_iter(report.theorems().map(|verdict| verdict.status()));
    assert_eq!(statuses, [&[Status::Proved; 6][..], &[Status::Refuted]].concat(), "{report}");
}
