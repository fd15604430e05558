//! The questions about counting functions, each with its report.

use subcount_automata::{Automaton, Encoding, certify_function_range};
use subcount_basis::debruijn::{Basis, Tree};
use subcount_checker::{Checker, Method};
use subcount_core::domain::require_alphabet;
use subcount_core::error::invalid;
use subcount_core::{CountingFunction, Letter, Limits, Number, Result, Term, Verdict, Word};
use subcount_crosscheck::Crosscheck;
use subcount_verify::Certificate;
use subcount_verify::automaton::{MeasureCertificate, verify_function_range};

use crate::problem::Problem;
use crate::report::{self, Setting, Subject};

/// Asks of a [`Problem`] what the command does, and gives the command's [reports](crate::report).
///
/// Each call fails if the problem does not have the number of functions that it needs, if their
/// alphabet is not the domain's, or if the work would pass one of the [`Limits`].
///
/// ```
/// use subcount::report::{Answer, Answered};
/// use subcount::{Input, Question, Source};
///
/// let functions = [Source::new("f", "[ab]"), Source::new("g", "[ba]")];
/// let problem = Input::new().with_alphabet(&"abc".parse()?).read(functions, [])?;
/// let report = Question::new(problem).check()?;
/// assert_eq!(report.answer(), Answer::No);
/// assert!(report.to_string().ends_with("f - g grows by 1 with each repetition of abc"));
/// assert!(report.to_json().starts_with(r#"{"verdict": "inequivalent""#));
/// # Ok::<(), subcount::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Question {
    problem: Problem,
    checker: Checker,
    cohomologous: bool,
    coefficients: Option<Vec<Number>>,
}

impl Question {
    /// Asks by the fastest method, under the limits that `problem` was read under.
    pub fn new(problem: Problem) -> Question {
        let checker = Checker::new(&problem.domain).with_limits(&problem.limits);
        Question {
            problem,
            checker,
            cohomologous: false,
            coefficients: None,
        }
    }

    /// Sets the limits.
    #[must_use]
    pub fn with_limits(self, limits: &Limits) -> Question {
        Question {
            checker: self.checker.with_limits(limits),
            ..self
        }
    }

    /// Sets the method of [`check`](Self::check) and [`certify`](Self::certify).
    #[must_use]
    pub fn with_method(self, method: Method) -> Question {
        Question {
            checker: self.checker.with_method(method),
            ..self
        }
    }

    /// Sets whether [`check`](Self::check), [`certify`](Self::certify), [`verify`](Self::verify) and
    /// [`span`](Self::span) allow a homomorphism, and so ask about bounded cohomology. The domain
    /// must then be a free group.
    #[must_use]
    pub fn with_cohomologous(self, cohomologous: bool) -> Question {
        Question {
            cohomologous,
            ..self
        }
    }

    /// Sets the coefficient of each of the problem's words in the chain of [`bavard`](Self::bavard)
    /// and [`best_bavard`](Self::best_bavard). By default they are all 1.
    #[must_use]
    pub fn with_coefficients(self, coefficients: impl IntoIterator<Item = Number>) -> Question {
        Question {
            coefficients: Some(Vec::from_iter(coefficients)),
            ..self
        }
    }

    /// The problem.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// Whether the one function is bounded, or the two are equivalent.
    pub fn check(&self) -> Result<report::Check> {
        let subject = self.subject()?;
        let verdict = self.checker.check(&subject.function)?;
        Ok(report::Check::new(
            &self.problem,
            &self.checker,
            subject,
            verdict,
            None,
        ))
    }

    /// As [`check`](Self::check), with a certificate in the report.
    pub fn certify(&self) -> Result<report::Check> {
        let subject = self.subject()?;
        let certificate = self.checker.certify(&subject.function)?;
        let verdict = certificate
            .witness()
            .cloned()
            .map_or(Verdict::Bounded, Verdict::Unbounded);
        Ok(report::Check::new(
            &self.problem,
            &self.checker,
            subject,
            verdict,
            Some(certificate),
        ))
    }

    /// Whether `certificate` proves its verdict on what [`check`](Self::check) asks.
    pub fn verify(&self, certificate: &Certificate) -> Result<report::Verification> {
        let subject = self.subject()?;
        let rejection = self.checker.verify(certificate, &subject.function)?.err();
        let claim = subject.verdict_name(certificate.witness().is_none());
        Ok(report::Verification {
            setting: self.setting(),
            rejection,
            claim,
            cohomologous: self.cohomologous,
            numbers: None,
        })
    }

    /// The function with each word once, to be saved as JSON with its domain.
    pub fn convert(&self) -> Result<report::Converted> {
        Ok(report::Converted {
            setting: self.setting(),
            function: self.function()?.combined(self.checker.limits())?,
            path: None,
        })
    }

    /// The values of the function on the problem's words, or on their cyclic words if `cyclic`.
    pub fn values(&self, cyclic: bool) -> Result<report::Values> {
        let words = self.problem.words.clone();
        let values = self.checker.values(self.function()?, &words, cyclic)?;
        Ok(report::Values {
            names: self.problem.word_names.clone(),
            setting: self.setting(),
            words,
            values,
            cyclic,
        })
    }

    /// The extremes of the function, and its extreme growth rates.
    pub fn range(&self) -> Result<report::Range> {
        Ok(report::Range {
            setting: self.setting(),
            range: self.checker.range(self.function()?)?,
        })
    }

    /// A proof of each number in `report`, which [`range`](Self::range) gave. The verifier has accepted
    /// it.
    pub fn certify_range(&self, report: &report::Range) -> Result<MeasureCertificate> {
        certify_function_range(
            self.function()?,
            self.checker.domain(),
            &report.range,
            self.checker.limits(),
        )
    }

    /// Whether `certificate` proves its numbers for the function.
    pub fn verify_measure(&self, certificate: &MeasureCertificate) -> Result<report::Verification> {
        if self.cohomologous {
            return Err(invalid(
                "the certificate of a range is about the function itself, without --cohomologous",
            ));
        }
        let verified = verify_function_range(
            certificate,
            self.function()?,
            self.checker.domain(),
            self.checker.limits(),
        )?;
        Ok(report::Verification::of_measure(
            self.setting(),
            certificate,
            verified,
        ))
    }

    /// The rank of all the functions modulo bounded ones, and their bounded combinations.
    pub fn span(&self) -> Result<report::Span> {
        let mut names = self.problem.names.clone();
        names.resize(self.problem.functions.len(), None);
        let mut family = self.problem.functions.clone();
        if self.cohomologous {
            // Taking off the homomorphism is linear, so it keeps each relation.
            for function in &mut family {
                *function = self.checker.split_homomorphism(function)?.1;
            }
        }
        Ok(report::Span {
            names,
            setting: self.setting(),
            span: self.checker.span(&family)?,
            cohomologous: self.cohomologous,
        })
    }

    /// The defect of the function and that of its homogenisation. The domain must be a free group.
    ///
    /// ```
    /// use subcount::{Input, Question, Source};
    ///
    /// let problem = Input::new().in_group().read([Source::new("f", "phi[ab]")], [])?;
    /// let report = Question::new(problem).defect()?;
    /// assert_eq!(report.defect.map(|defect| defect.value), Some(1.into()));
    /// assert_eq!(report.homogeneous_defect.map(|defect| defect.value), Some(2.into()));
    /// # Ok::<(), subcount::Error>(())
    /// ```
    pub fn defect(&self) -> Result<report::Defect> {
        let found = subcount_quasi::defects(&self.checker, self.function()?)?;
        Ok(report::Defect::new(self.setting(), found))
    }

    /// The lower bound that the function gives on the stable commutator length of the sum of the
    /// problem's words. The domain must be a free group.
    pub fn bavard(&self) -> Result<report::Bavard> {
        let (function, chain) = (self.function()?, self.chain()?);
        let mut report = self.chain_report(&chain)?;
        if !report.infinite {
            match subcount_quasi::bound(&self.checker, function, &chain)? {
                Ok(bound) => report = report.with_bound(bound),
                Err(witness) => report.witness = Some(witness),
            }
        }
        Ok(report)
    }

    /// As [`bavard`](Self::bavard), for the best function whose words have at most `length` letters.
    /// This needs no function.
    ///
    /// ```
    /// use subcount::{Input, Question, Source};
    ///
    /// let problem = Input::new().in_group().read([], [Source::new("the word", "[a,b]")])?;
    /// let report = Question::new(problem).best_bavard(2)?;
    /// assert_eq!(report.lower_bound, Some("1/2".parse()?));
    /// assert_eq!(report.optimal, Some(true));
    /// # Ok::<(), subcount::Error>(())
    /// ```
    pub fn best_bavard(&self, length: usize) -> Result<report::Bavard> {
        let chain = self.chain()?;
        let report = self.chain_report(&chain)?;
        if report.infinite {
            return Ok(report);
        }
        let best = subcount_quasi::best_bound(&self.checker, &chain, length)?;
        Ok(report.with_best(best, length))
    }

    fn chain(&self) -> Result<Vec<Term>> {
        let words = self.problem.words.iter().cloned();
        match &self.coefficients {
            None => Ok(words.map(|word| (word, Number::ONE)).collect()),
            Some(given) if given.len() == words.len() => Ok(words.zip(given.clone()).collect()),
            Some(given) => Err(invalid(format!(
                "a chain has one coefficient for each word, not {} for {}",
                given.len(),
                words.len()
            ))),
        }
    }

    fn chain_report(&self, chain: &[Term]) -> Result<report::Bavard> {
        let is_finite = subcount_quasi::is_trivial_in_homology(&self.checker, chain)?;
        Ok(report::Bavard::new(self.setting(), chain, !is_finite))
    }

    /// The function in the paper's basis B_r. The domain must be a free monoid.
    pub fn standard_form(&self) -> Result<report::NormalForm> {
        let terms = self.checker.standard_form(self.function()?)?;
        Ok(report::NormalForm {
            setting: self.setting(),
            terms,
            sigma: None,
        })
    }

    /// The function in the paper's shorthand basis S_r. The domain must be a free monoid.
    pub fn shorthand_form(&self) -> Result<report::NormalForm> {
        let form = self.checker.shorthand_form(self.function()?)?;
        let terms = CountingFunction::new(self.problem.domain.alphabet(), form.terms)?;
        Ok(report::NormalForm {
            setting: self.setting(),
            terms,
            sigma: Some(form.sigma),
        })
    }

    /// The function in a de Bruijn [basis](Self::basis). Without a `length`, that of its longest
    /// word is taken.
    pub fn tree_form(&self, length: Option<usize>, tree: &Tree) -> Result<report::NormalForm> {
        let function = self.function()?;
        let length = length.unwrap_or(function.longest_word().max(1));
        let terms = self.basis(length, tree)?.basis.coordinates(function)?;
        Ok(report::NormalForm {
            setting: self.setting(),
            terms,
            sigma: None,
        })
    }

    /// The words of `length` letters outside `tree` in the domain's de Bruijn graph. This needs no
    /// function.
    pub fn basis(&self, length: usize, tree: &Tree) -> Result<report::Basis> {
        let basis = Basis::new(&self.problem.domain, length, tree, self.checker.limits())?;
        Ok(report::Basis {
            setting: self.setting(),
            basis,
            length,
            drawing: None,
        })
    }

    /// What each independent method says of the function.
    pub fn crosscheck(&self) -> Result<report::Crosscheck> {
        let crosscheck = Crosscheck::run(
            self.function()?,
            &self.problem.domain,
            self.checker.limits(),
        )?;
        Ok(report::Crosscheck {
            setting: self.setting(),
            crosscheck,
        })
    }

    /// An automaton that equals the function on the words of the domain, and has no run on other
    /// words.
    pub fn encode(&self, encoding: Encoding) -> Result<Automaton> {
        self.on_domain(Automaton::encode(
            self.function()?,
            encoding,
            self.checker.limits(),
        )?)
    }

    /// As [`encode`](Self::encode), for the counts without overlaps of
    /// [`Automaton::encode_disjoint`]. In a free group, `phi[w]` is then Calegari's h_w. The function
    /// must not have `starts` or `ends`, which are sums of counts with overlaps.
    pub fn encode_disjoint(&self, encoding: Encoding) -> Result<Automaton> {
        if self.problem.has_tests {
            return Err(invalid(
                "`starts` and `ends` are sums of counts with overlaps, so --disjoint would change \
                 them; encode them on their own, and add the two automata",
            ));
        }
        let limits = self.checker.limits();
        self.on_domain(Automaton::encode_disjoint(
            self.function()?,
            encoding,
            limits,
        )?)
    }

    fn on_domain(&self, automaton: Automaton) -> Result<Automaton> {
        let domain = &self.problem.domain;
        require_alphabet(domain, automaton.alphabet())?;
        if domain.is_monoid() {
            return Ok(automaton);
        }
        automaton.restricted_to(domain, self.checker.limits())
    }

    /// The function w ↦ f(φ(w)), modulo bounded functions. The substitution φ has these `images`, and
    /// keeps each other letter. On a free monoid it must erase no letter, and on a free group it must
    /// be an automorphism.
    ///
    /// ```
    /// use subcount::{Input, Question, Source};
    ///
    /// let problem = Input::new().in_group().read([Source::new("f", "phi[ab]")], [])?;
    /// let alphabet = problem.domain.alphabet().clone();
    /// let twist = [(alphabet.letter("a").expect("it appears"), alphabet.word("ab")?)];
    /// let report = Question::new(problem).substitute(&twist)?;
    /// assert_eq!(report.terms.to_string(), "[a] - [A] - [aB] + [bA]");
    /// # Ok::<(), subcount::Error>(())
    /// ```
    pub fn substitute(&self, images: &[(Letter, Word)]) -> Result<report::NormalForm> {
        let (domain, limits) = (&self.problem.domain, self.checker.limits());
        Ok(report::NormalForm {
            setting: self.setting(),
            terms: subcount_morphism::substitute(self.function()?, domain, images, limits)?,
            sigma: None,
        })
    }

    fn setting(&self) -> Setting {
        Setting::of(&self.problem)
    }

    fn function(&self) -> Result<&CountingFunction> {
        match &self.problem.functions[..] {
            [function] => Ok(function),
            all => Err(invalid(format!(
                "this question is about one function, not {}",
                all.len()
            ))),
        }
    }

    fn subject(&self) -> Result<Subject> {
        let (function, is_difference) = match &self.problem.functions[..] {
            [f] => (f.clone(), false),
            [f, g] => (f.minus(g)?, true),
            all => {
                return Err(invalid(format!(
                    "this question is about one function or two, not {}",
                    all.len()
                )));
            }
        };
        if !self.cohomologous {
            return Ok(Subject {
                function,
                is_difference,
                homomorphism: None,
            });
        }
        let (images, function) = self.checker.split_homomorphism(&function)?;
        Ok(Subject {
            function,
            is_difference,
            homomorphism: Some(images),
        })
    }
}
