export function formatCount(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
}

export const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
