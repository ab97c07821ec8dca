//! A typeset statement says what was stated.

use super::export_text;
use super::marks::{Mark, of_latex, of_mathml, spelled};
use super::reader::{read, tree};
use super::statements::{Generator, variables};

/// The inside of the last `open` … `close` in `text`.
fn last_between<'t>(text: &'t str, open: &str, close: &str) -> &'t str {
    text.rsplit_once(open).unwrap().1.split_once(close).unwrap().0
}

/// What a reader sees of the conclusion of each axiom in `file`. The two exports must agree on it.
fn conclusions(file: &str) -> Vec<Vec<Mark>> {
    let [(latex, messages), (html, _)] = ["latex", "html"].map(|format| export_text(format, file));
    assert!(!messages.contains("error"), "{messages}");
    let in_latex = latex.split("\\begin{axiom}").skip(1).map(|rest| {
        of_latex(last_between(rest.split_once("\\end{axiom}").unwrap().0, "\\(", "\\)"))
    });
    let html = html.replace("</math><wbr><math>", "");
    let in_html = html.split("<h2>Axiom").skip(1).map(|rest| {
        of_mathml(last_between(rest.split_once("</p>").unwrap().0, "<math>", "</math>"))
    });
    let both = in_latex.zip(in_html).inspect(|(latex, html)| assert_eq!(latex, html));
    let seen: Vec<_> = both.map(|(latex, _)| latex).collect();
    assert_eq!(seen.len(), file.matches("axiom ").count());
    seen
}

/// Checks how each statement, after `declarations`, is shown.
fn assert_shown(declarations: &str, cases: &[(&str, &str)]) {
    let axiom = |(n, (statement, _)): (usize, &(&str, &str))| format!("axiom a{n} {statement}\n");
    let axioms: String = cases.iter().enumerate().map(axiom).collect();
    let seen = conclusions(&format!("{declarations}\n{axioms}"));
    let seen: Vec<_> = cases.iter().zip(seen).map(|(case, own)| (case.0, spelled(&own))).collect();
    let wanted: Vec<_> = cases.iter().map(|(text, shown)| (*text, shown.to_string())).collect();
    assert_eq!(seen, wanted);
}

#[test]
fn a_typeset_statement_reads_back_as_the_same_term() {
    const STATEMENTS: u32 = 1_500;
    let mut generator = Generator::new(1);
    let all: Vec<_> = (0..STATEMENTS).map(|number| generator.statement(number % 4)).collect();
    let axioms = all.iter().enumerate().map(|(n, (text, _))| format!("axiom a{n} : {text}\n"));
    let seen = conclusions(&(variables() + &axioms.collect::<String>()));
    for ((text, meaning), marks) in all.iter().zip(seen) {
        let reading = std::panic::catch_unwind(|| read(&marks)).ok();
        assert_eq!(reading.as_ref(), Some(meaning), "{text} is shown as {}", spelled(&marks));
    }
}

#[test]
fn the_reader_is_misled_where_a_mathematician_would_be() {
    let [x, y, z] = ["x", "y", "z"].map(|name| tree(name, []));
    let product = tree('*', [y.clone(), z.clone()]);
    assert_eq!(read(&of_latex("x/yz")), tree('/', [x.clone(), product]));
    assert_eq!(read(&of_latex("x(y)")), tree('x', [y.clone()]));
    assert_eq!(read(&of_latex("x=y\\bmod z")), tree('≡', [x, y, z]));
    assert_eq!(read(&of_mathml("<mn>2</mn><mn>3</mn>")), tree(23, []));
    assert_eq!(read(&of_latex("\\lfloor\\frac{7}{-2}\\rfloor")).head, "rounded down");
}

#[test]
fn a_quotient_of_integers_is_a_floor_only_for_a_positive_divisor() {
    assert_shown(
        "variable (x y z : ℤ)\nvariable (q : ℚ)",
        &[
            (": (7/2 : ℤ) = 3", "⌊{7 over 2}⌋=3"),
            (": (7 / -2 : ℤ) = -3", "‹quo›(7,-2)=-3"),
            (": x / y * z = x / 0", "‹quo›(x,y)·z=‹quo›(x,0)"),
            (": x % y * z = x % 2^3 * z", "‹rem›(x,y)·z=(x‹mod›2^{3})z"),
            (": x % 6 ≠ y % 6", "x‹mod›6≠(y‹mod›6)"),
            (": 1/2*q = 2*(1/2)", "{1 over 2}q=2·{1 over 2}"),
            (": (q/2)^2 = q/2/3", "({q over 2})^{2}={({q over 2}) over 3}"),
        ],
    );
}

#[test]
fn nothing_follows_a_sum_or_a_product_that_could_be_part_of_its_term() {
    assert_shown(
        "variable (x n : ℤ)",
        &[
            (": 6 * sum(k = 1, n, k^2) = x^(n + 1)", "6∑_{k=1}^{n}k^{2}=x^{n+1}"),
            (": sum(k = 1, n, k) + 1 = sum(k = 1, n, k + 1)", "(∑_{k=1}^{n}k)+1=∑_{k=1}^{n}(k+1)"),
            (": sum(k = 1, n, k) * x = 1 - sum(k = 1, n, k*x)", "(∑_{k=1}^{n}k)x=1-∑_{k=1}^{n}kx"),
            (": prod(k = 1, n, 2*k) = prod(k = 1, n, k)^2", "∏_{k=1}^{n}(2k)=(∏_{k=1}^{n}k)^{2}"),
            (": sum(n = 0, n, prod(k = 1, n, -k)) = 0", "∑_{n'=0}^{n}∏_{k=1}^{n'}(-k)=0"),
            (": (x^n)^n = x^(n^n)", "(x^{n})^{n}=x^{n^{n}}"),
        ],
    );
}

#[test]
fn a_negative_exponent_is_never_hidden() {
    assert_shown(
        "variable (x k : ℤ)",
        &[
            (": x / 2^k = 0", "‹quo›(x,2^{k})=0"),
            (": (√2)^k = 0", "(√{2})^{k}=0‹in›ℤ[√{2}]"),
            (": ((2^k : ℤ) : ℚ) = 2^k", "(2^{k})_{ℤ}=2^{k}"),
        ],
    );
    let is_explained = |statement: &str| {
        export_text("latex", &format!("axiom a {statement}")).0.contains("negative exponent")
    };
    assert!(is_explained("(m n : ℕ) : 2^(m - n) = 1") && is_explained("(k : ℤ) : 2^k = 1"));
    assert!(!is_explained("(n : ℕ) : ∀ m : ℕ, sum(k = 0, n, 2^(k + m)) = 2^(2*n + 1)"));
}

#[test]
fn a_natural_variable_ranges_over_the_natural_numbers() {
    assert_shown(
        "",
        &[
            (": ∀ m n : ℕ, ∃ a : ℕ, m = n + a", "∀m,n∈ℕ,∃a∈ℕ,m=n+a"),
            (": ∀ (x : ℤ) (n : ℕ), 0 ≤ x → x = n", "∀x∈ℤ,∀n∈ℕ,0≤x→x=n"),
        ],
    );
}

#[test]
fn a_ring_is_named_wherever_the_truth_depends_on_it() {
    assert_shown(
        "ring O := ℤ[s] / (s^2 + 5)\nring T := ℚ(√7, √11)\nring M := ZMod(5)[m] / (m^2 - 2)",
        &[
            (": (7 : ZMod(7)) = 0", "7=0‹in›‹ZMod›(7)"),
            (": coprime((2 : ℚ), 4)", "‹coprime›_{ℚ}(2,4)"),
            (": (√2 : ℚ(√2)) ∣ 1", "√{2}∣1‹in›ℚ(√{2})"),
            (": (1 + √-3) * (1 - √-3) = 4", "(1+√{-3})(1-√{-3})=4"),
            ("(d : ℤ) : √d ≠ 2", "√{d}≠2‹in›ℤ[√{d}]"),
            ("(t : T) : norm(t) = 1", "‹norm›_{T/ℚ(√{7})}(t)=1"),
            (": (j : ℤ[j] / (j^2 + 1))^2 = -1", "j^{2}=-1‹in›ℤ[j]/(j^{2}+1)"),
            (": s^2 = -5 ∧ m^2 = 7", "s^{2}=-5∧m^{2}=7"),
            (": ideal((2 : O)) ≤ ideal(2, 1 + s)", "‹ideal›_{O}(2)⊆‹ideal›(2,1+s)"),
            (": (⟨0, 1⟩ : O)^2 = -5", "⟨0,1⟩^{2}=-5‹in›O"),
        ],
    );
}

#[test]
fn two_things_never_share_a_name() {
    assert_shown(
        "ring O := ℤ[s] / (s^2 + 5)\ndef c := 1 + 2\ndef g := s\n\
         ring A := table ℤ [a, b] { a*a = b, a*b = a, b*a = 0, b*b = 0 }",
        &[
            ("(x1 x₁ : ℤ) : x1 < x₁", "x_{1}<x_{1}'"),
            ("(x y xy : ℤ) : x*y < xy", "xy<‹xy›"),
            (": 1 + 2 = 3", "c=3"),
            ("(c : ℤ) : 1 + 2 = 3", "1+2=3"),
            ("(s : ℤ) : g ≠ s", "⟨0,1⟩≠s‹in›O"),
            (": a*b*a ≠ a*(b*a)", "(ab)a≠a·(ba)"),
        ],
    );
}

#[test]
fn a_convention_is_stated_where_it_is_used_and_nowhere_else() {
    let cases = [
        ("example : (7 / -2 : ℤ) = -3", "the remainder is never negative"),
        ("example : (1/0 : ℚ) = 0", "A fraction is 0 if"),
        ("example : (1/7 : ZMod(7)) = 0", "A fraction is 0 if"),
        ("example (x : ℤ[√2]) (h : x = ⟨1, 0⟩) : x = 1", "Angle brackets hold"),
    ];
    for format in ["html", "latex"] {
        let words = |file| export_text(format, file).0.replace('\n', " ");
        let plain = words("example : (7/2 : ℤ) = 3 ∧ (1/2 : ℚ) < 1");
        for (file, sentence) in cases {
            assert_eq!(words(file).matches(sentence).count(), 1, "{file}");
            assert!(!plain.contains(sentence));
        }
    }
}

#[test]
fn counterexamples_rings_and_tables_have_real_fractions() {
    let file = "variable (d : ℤ)\nring H := ℤ[√(d / 2)]\nring K := ℚ[a] / (a^2 - 1/2*a - 1)\n\
                example (q : ℚ) : 2*q ≠ 1";
    let (latex, _) = export_text("latex", file);
    for part in [
        r"\sqrt{\bigl\lfloor \frac{d}{2}\bigr\rfloor }",
        r"/\bigl(a^{2}-\frac{1}{2}a-1\bigr)",
        r"{1+\frac{1}{2}a}",
        r"false for \(q=\frac{1}{2}\)",
    ] {
        assert!(latex.contains(part), "{part} in {latex}");
    }
}

#[test]
fn the_table_of_a_tower_is_written_with_the_generators_below_it() {
    let (latex, _) = export_text("latex", "ring T := (ℚ[u] / (u^2 - 2))[v] / (v^2 + u*v - u + 1)");
    assert!(latex.contains("{1} & {1} & {v} \\\\\n{v} & {v} & {-1+u-uv}\n"), "{latex}");
}

#[test]
fn a_long_formula_can_break_and_a_huge_one_is_visibly_cut() {
    let (long, huge) = ("1234567890".repeat(5), vec!["x*y"; 1_000].join(" + "));
    let file = format!("axiom a (q : ℚ) : {long}/7*q = 1\naxiom b (x y : ℤ) : {huge} = 0");
    let seen: Vec<String> = conclusions(&file).iter().map(|marks| spelled(marks)).collect();
    assert_eq!(seen[0], format!("({long}/7)q=1"));
    assert!(seen[1].starts_with("xy+xy+") && seen[1].ends_with("+…=…"), "{}", seen[1]);
}
