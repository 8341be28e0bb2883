import { load } from 'straight';

/** The number of sides that the library finds for a box. */
export async function countSides() {
  const data = Uint8Array.from({ length: 100 * 100 }, (_, at) => {
    return Math.abs((at % 100) - 50) < 30 && Math.abs(at / 100 - 50) < 20 ? 255 : 0;
  });
  return (await load()).detect({ data, width: 100, height: 100 }).count;
}
