//! What to type after a backslash for each symbol. The names are those of Lean and LaTeX.

/// A symbol, then its names.
const SYMBOLS: &str = "√ sqrt, ℕ N nat, ℤ Z int, ℚ Q rat, ℝ R real, ∀ forall all, ∃ exists ex, ¬ not neg, \
    ∧ and wedge, ∨ or vee, → to r imp, ← l gets, ↔ iff, ≠ ne neq, ≤ le leq, ≥ ge geq, ⊆ sub subseteq, \
    ∣ dvd mid |, ∤ nmid, ≡ equiv, ∈ in mem, ∉ notin, ⟨ langle <, ⟩ rangle >, · cdot ., ⊢ vdash, \
    ↦ mapsto, α alpha a, β beta b, γ gamma g, δ delta, ε epsilon, ζ zeta, η eta, θ theta, ι iota, \
    κ kappa, λ lambda, μ mu, ν nu, ξ xi, π pi, ρ rho, σ sigma, τ tau, φ phi, χ chi, ψ psi, ω omega, \
    Γ Gamma, Δ Delta, Θ Theta, Λ Lambda, Φ Phi, Ω Omega, \
    ₀ 0, ₁ 1, ₂ 2, ₃ 3, ₄ 4, ₅ 5, ₆ 6, ₇ 7, ₈ 8, ₉ 9";

/// Each name with its symbol.
pub fn all() -> impl Iterator<Item = (&'static str, &'static str)> {
    let entries = SYMBOLS.split(", ").filter_map(|entry| entry.split_once(' '));
    entries.flat_map(|(symbol, names)| names.split(' ').map(move |name| (name, symbol)))
}
