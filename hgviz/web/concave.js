// Where a point of a curve may go, so that g stays concave. A point is [x/T, cost].

const SHARE_STEP = 0.001;
const NEAREST = 0.01; // between two points, as a share of T

export const isMirrored = (points) => points.at(-1)[0] <= 0.5;

// The whole broken line, from one end to the other.
export function polyline(points) {
  const images = isMirrored(points)
    ? points.filter(([x]) => x < 0.5).map(([x, y]) => [1 - x, y])
    : [];
  return [[0, 0], ...points, ...images.reverse(), [1, 0]];
}

const onLine = ([x1, y1], [x2, y2], x) => y1 + ((y2 - y1) * (x - x1)) / (x2 - x1);
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
const tidy = (number) => Number(number.toPrecision(12));

// The least and the greatest cost that point i may have at x.
function costRange(points, i, x, mirrored) {
  const last = points.at(-1);
  // Mirrored, g is level after its last point.
  const all = [[0, 0], ...points, mirrored ? [1, last[1]] : [1, 0]];
  const [farLeft, left, , right, farRight] = [all[i - 1], ...all.slice(i, i + 4)];
  const above = [farLeft && onLine(farLeft, left, x), farRight && onLine(right, farRight, x)];
  const least = mirrored && i === points.length - 1 ? left[1] : onLine(left, right, x);
  return [least, Math.min(...above.filter((y) => y !== undefined))];
}

// The allowed place nearest to the wanted one, with the cost a multiple of `step`. `why` says what
// stopped it, if anything did.
export function allowed(points, i, [wantedX, wantedY], step) {
  const [mirrored, isLast] = [isMirrored(points), i === points.length - 1];
  const from = Math.max((points[i - 1]?.[0] ?? 0) + NEAREST, isLast && !mirrored ? 0.51 : 0);
  const to = isLast && mirrored ? 0.5 : (points[i + 1]?.[0] ?? 1) - NEAREST;
  const x =
    from > to ? points[i][0] : tidy(Math.round(clamp(wantedX, from, to) / SHARE_STEP) * SHARE_STEP);
  const [least, most] = costRange(points, i, x, mirrored);
  const [low, high] = [Math.ceil(tidy(least / step)), Math.floor(tidy(most / step))];
  const wanted = Math.round(wantedY / step);
  let why = "";
  if (wanted < low) why = "Any lower would make a dent here. g must stay concave.";
  else if (wanted > high) why = "Any higher would make a dent at a neighbour. g must stay concave.";
  else if (isLast && mirrored && wantedX > 0.52) why = "To pass the middle, switch Mirrored off.";
  if (low > high) return { point: points[i], why: "Its neighbours hold it: g must stay concave." };
  return { point: [x, tidy(clamp(wanted, Math.max(low, 1), high) * step)], why };
}

// A curve needs a point, and one past the middle unless it is mirrored.
export function removable(points, i) {
  const rest = points.toSpliced(i, 1);
  return rest.length > 0 && isMirrored(rest) === isMirrored(points);
}

// Where a point can be added: halfway along each piece that has room, with its place in the list.
export function gaps(points) {
  const end = isMirrored(points) ? [0.5, points.at(-1)[1]] : [1, 0];
  const all = [[0, 0], ...points, end];
  return all.slice(1).flatMap((right, i) => {
    const x = tidy(Math.round((all[i][0] + right[0]) / 2 / SHARE_STEP) * SHARE_STEP);
    return right[0] - all[i][0] < 4 * NEAREST
      ? []
      : [{ i, point: [x, tidy(onLine(all[i], right, x))] }];
  });
}
