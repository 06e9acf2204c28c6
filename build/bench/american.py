"""Reprices American options with QuantLib's fast scheme, and gives accurate prices of the same."""
import json
import time

import QuantLib as ql

job = json.load(open("job.json"))
today = ql.Date(31, 12, 2024)
ql.Settings.instance().evaluationDate = today
days = ql.Actual365Fixed()
spot, vol = ql.SimpleQuote(100), ql.SimpleQuote(0.2)


def priced(terms, scheme):
    rate, dividends = (ql.YieldTermStructureHandle(ql.FlatForward(today, x, days)) for x in (job["rate"], terms["yield"]))
    surface = ql.BlackVolTermStructureHandle(ql.BlackConstantVol(today, ql.NullCalendar(), ql.QuoteHandle(vol), days))
    process = ql.BlackScholesMertonProcess(ql.QuoteHandle(spot), dividends, rate, surface)
    side = ql.Option.Call if terms["type"] == "call" else ql.Option.Put
    option = ql.VanillaOption(ql.PlainVanillaPayoff(side, terms["strike"]), ql.AmericanExercise(today, today + terms["days"]))
    option.setPricingEngine(ql.QdFpAmericanEngine(process, scheme))
    prices = []
    for level, shift in zip(terms["spots"], job["volShifts"]):
        spot.setValue(level)
        vol.setValue(terms["vol"] + shift)
        prices.append(option.NPV())
    return prices


began = time.process_time()
count = sum(len(priced(terms, ql.QdFpAmericanEngine.fastScheme())) for terms in job["options"])
print(f"ns={1e9 * (time.process_time() - began) / count}")
print("prices", json.dumps([priced(terms, ql.QdFpAmericanEngine.accurateScheme()) for terms in job["options"]]))
