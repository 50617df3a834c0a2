/** The middle value, or the greater of the two in the middle. @param {number[]} values */
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
