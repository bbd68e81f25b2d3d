// SPDX-License-Identifier: MIT
#pragma once

#include "cli/wizard/predictor.h"
#include "cli/wizard/unused_pins.h"

namespace seglcd::mapping {

/// Finds out what each pair lights.
class PairQuestions {
public:
	PairQuestions(Dialog &dialog, Wiring &wiring)
		: dialog_(dialog), wiring_(wiring), unused_(dialog, wiring)
	{
	}

	/// Returns false, without asking, if no pair is open and every digit is proved. Pairs may
	/// be opened again after that.
	bool ask_next();

private:
	void ask_pair(Pair pair);
	Observation ask_observation(Pair pair);
	void ask_guess(const Guess &guess);
	void recheck_named_digits();
	bool forget(unsigned digit);
	void prove();
	std::set<unsigned> ask_wrong_digits(const Figures &figures, bool first);

	Dialog &dialog_;
	Wiring &wiring_;
	UnusedPins unused_;
	Predictor predictor_;
	/// By digit: pairs that light the whole of it, and whose strokes are yet to be checked.
	std::map<unsigned, Block> unproved_;
	std::set<Block> proved_;
	std::set<Pair> guessed_;
	std::set<Pair> rechecked_;
	unsigned questions_until_diagram_ =
		0; ///< The questions until it has left a small terminal.
	bool explained_guess_ = false;
};

} // namespace seglcd::mapping
