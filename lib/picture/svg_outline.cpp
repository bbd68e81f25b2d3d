// SPDX-License-Identifier: MIT
#include "lib/picture/svg_outline.h"

#include <cmath>

namespace seglcd {
namespace {

constexpr int digit_height = 104;
constexpr int digit_gap = 24;
constexpr int colon_gap = 32;
constexpr int minus_width = 32;
constexpr int dot_pitch = 9;
constexpr double slant = 0.08;
/// The clear glass between two strokes that meet.
constexpr double seam = 1.4;

struct Point {
	double x = 0;
	double y = 0;
};

/// Draws the slanted shapes of one digit, in coordinates from its top left corner.
class DigitOutliner {
public:
	DigitOutliner(Outlines &outlines, int x, int y, double thickness)
		: outlines_(outlines), x_(x), y_(y), radius_(thickness / 2)
	{
	}

	void polygon(bool lit, std::initializer_list<Point> points)
	{
		std::string &path = outlines_.of(lit);
		for (const Point &point : points)
			path += (&point == points.begin() ? "M" : " ") + place(point);
		path += "z";
	}

	/// A level or upright stroke with pointed ends, along the line from `a` to `b`.
	void stroke(bool lit, Point a, Point b)
	{
		const Point along = a.y == b.y ? Point{1, 0} : Point{0, 1};
		const auto at = [&](Point end, double forward, double aside) {
			return Point{end.x + along.x * forward + along.y * aside,
				     end.y + along.y * forward + along.x * aside};
		};
		const double neck = seam + radius_;
		polygon(lit, {at(a, seam, 0), at(a, neck, -radius_), at(b, -neck, -radius_),
			      at(b, -seam, 0), at(b, -neck, radius_), at(a, neck, radius_)});
	}

	/// Across the clear part of the quarter that has the corners `a` and `b`.
	void diagonal(bool lit, Point a, Point b)
	{
		const Point sign{a.x < b.x ? 1.0 : -1.0, a.y < b.y ? 1.0 : -1.0};
		const double inset = radius_ + seam;
		a = {a.x + sign.x * inset, a.y + sign.y * inset};
		b = {b.x - sign.x * inset, b.y - sign.y * inset};
		const Point tip{sign.x * 4.5, sign.y * 10};
		polygon(lit, {a,
			      {a.x + tip.x, a.y},
			      {b.x, b.y - tip.y},
			      b,
			      {b.x - tip.x, b.y},
			      {a.x, a.y + tip.y}});
	}

	void dot(bool lit, Point center)
	{
		outlines_.of(lit) += fmt::format("M{}a6 6 0 0 0 12 0 6 6 0 0 0-12 0z",
						 place({center.x - 6, center.y}));
	}

	void ring(bool lit, Point center)
	{
		// The inner circle runs the other way round, and so is a hole.
		outlines_.of(lit) += fmt::format("M{}a10 10 0 0 0 20 0 10 10 0 0 0-20 0"
						 "m5 0a5 5 0 0 1 10 0 5 5 0 0 1-10 0z",
						 place({center.x - 10, center.y}));
	}

private:
	std::string place(Point point) const
	{
		const auto tenths = [](double value) { return std::round(value * 10) / 10; };
		const double lean = (digit_height / 2.0 - point.y) * slant;
		return fmt::format("{:g} {:g}", tenths(x_ + point.x + lean), tenths(y_ + point.y));
	}

	Outlines &outlines_;
	int x_;
	int y_;
	double radius_;
};

void draw_strokes(DigitOutliner &outliner, const Picture::Figure &figure, int width, int thickness)
{
	const double edge = thickness / 2.0;
	const double xs[] = {edge, width / 2.0, width - edge};
	const double ys[] = {edge, digit_height / 2.0, digit_height - edge};
	const auto has = [&](Parts part) { return (figure.parts & part) != 0; };
	const auto lit = [&](Parts part) { return (figure.lit & part) != 0; };

	constexpr Parts level[3][2] = {{strokes("a1"), strokes("a2")},
				       {strokes("g1"), strokes("g2")},
				       {strokes("d1"), strokes("d2")}};
	for (int y = 0; y < 3; y++) {
		const int span = (figure.halves & (level[y][0] | level[y][1])) != 0 ? 1 : 2;
		for (int x = 0; x < 2; x += span)
			if (has(level[y][x]))
				outliner.stroke(lit(level[y][x]), {xs[x], ys[y]},
						{xs[x + span], ys[y]});
	}

	constexpr Parts upright[2][3] = {{strokes("f"), strokes("i"), strokes("b")},
					 {strokes("e"), strokes("l"), strokes("c")}};
	constexpr Parts diagonal[2][2] = {{strokes("h"), strokes("j")},
					  {strokes("m"), strokes("k")}};
	for (int y = 0; y < 2; y++) {
		// A middle stroke stops short of a level one that is not split for it.
		const auto clearance = [&](int row) {
			return (figure.halves & level[row][0]) != 0 ? 0 : edge;
		};
		for (int x = 0; x < 3; x++)
			if (has(upright[y][x]))
				outliner.stroke(
					lit(upright[y][x]),
					{xs[x], ys[y] + (x == 1 ? clearance(y) : 0)},
					{xs[x], ys[y + 1] - (x == 1 ? clearance(y + 1) : 0)});
		for (int x = 0; x < 2; x++)
			if (has(diagonal[y][x]))
				outliner.diagonal(lit(diagonal[y][x]), {xs[2 * x], ys[2 * y]},
						  {xs[1], ys[1]});
	}
}

/// Returns the width that it takes, with the gap that holds its marks.
int draw_figure(Outlines &outlines, const Picture::Figure &figure, int x, int y, bool last)
{
	const int thickness = figure.starburst() ? 9 : 12;
	const int width = figure.slim() ? thickness : figure.starburst() ? 70 : 58;
	DigitOutliner outliner(outlines, x, y, thickness);
	draw_strokes(outliner, figure, width, thickness);

	const bool colon = (figure.parts & colon_part) != 0;
	const bool point = (figure.parts & point_part) != 0;
	const int gap = colon || figure.degree ? colon_gap : digit_gap;
	const double middle = width + gap / 2.0;
	if (point)
		outliner.dot((figure.lit & point_part) != 0,
			     {middle, figure.point_at_top ? 5.0 : digit_height - 5.0});
	if (colon)
		for (const double height : {0.32, 0.68})
			outliner.dot((figure.lit & colon_part) != 0,
				     {middle, digit_height * height});
	if (figure.degree)
		outliner.ring(*figure.degree,
			      {middle, figure.point_at_top ? digit_height - 10.0 : 10.0});
	return width + (last && !colon && !point ? 0 : gap);
}

Size draw_dots(Outlines &outlines, const Picture::Dots &dots, int x, int y)
{
	const Size size{static_cast<int>(dots.width), static_cast<int>(dots.height)};
	for (int row = 0; row < size.height; row++)
		for (int column = 0; column < size.width; column++)
			outlines.of(dots.at(column, row)) +=
				fmt::format("M{0} {1}h{2}v{2}h-{2}z", x + column * dot_pitch,
					    y + row * dot_pitch, dot_pitch - 1);
	return {size.width * dot_pitch - 1, size.height * dot_pitch - 1};
}

} // namespace

Size outline_block(Outlines &outlines, const Picture::Block &block, int x, int y)
{
	if (block.figures.empty())
		return draw_dots(outlines, block.dots, x, y);

	int width = 0;
	if (block.minus) {
		DigitOutliner(outlines, x, y, 10)
			.stroke(*block.minus, {0, digit_height / 2.0},
				{minus_width, digit_height / 2.0});
		width = minus_width + digit_gap / 2;
	}
	for (const Picture::Figure &figure : block.figures)
		width += draw_figure(outlines, figure, x + width, y,
				     &figure == &block.figures.back());
	return {width, digit_height};
}

} // namespace seglcd
