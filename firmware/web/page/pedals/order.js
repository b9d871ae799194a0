// chain.order: the blocks that it names take each other's places, and the rest stay.

import { pedal } from "../wire/pedal.js";

/**
 * Returns the order with one block taken out and put in another's place.
 * @param {string[]} order
 * @param {string} block
 * @param {string} onto
 */
export function moved(order, block, onto) {
  const rest = order.filter((name) => name !== block);
  rest.splice(order.indexOf(onto), 0, block);
  return rest;
}

/**
 * The shortest value that gives an order. The parameter table has the blocks in their usual one.
 * @param {string[]} order
 */
export function spellOrder(order) {
  const usual = [...new Set(pedal.params?.map(({ block }) => block))].filter((block) => order.includes(block));
  return order.filter((block, place) => block !== usual[place]).join(" ");
}
