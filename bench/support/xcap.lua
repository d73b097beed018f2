-- A wrk script that goes round all users. Arguments: CASE AUID USERS PROFILE_FILE TAGS_FILE TOKENS_FILE
local SELECTOR = "/~~/mcptt-user-profile/OnNetwork/MCPTTGroupInfo/entry%5B@index=%223%22%5D"
local STRIDE = 7919 -- a prime, so that neighbours in the store are not neighbours in time
local thread, case, auid, users, sample, tags, width, tokens
local turn, stamp = 0, os.time()
good, wrong = 0, 0

local function lines(file)
  local list = {}
  if file ~= "" then
    for line in io.lines(file) do list[#list + 1] = line end
  end
  return list
end

function setup(given) thread = given end

function init(args)
  case, auid, users = args[1], args[2], tonumber(args[3])
  sample = io.open(args[4]):read("*a"):gsub("sip:alice@example.org", "%%s"):gsub("Day shift", "%%s")
  -- Lines of tags have one width. A million strings would make the generator's own garbage collector part of the figure.
  tags, tokens = case == "get-304" and io.open(args[5]):read("*a") or "", lines(args[6])
  width = tags:find("\n")
  -- No run goes over the same users as the run before, which would find them cached.
  math.randomseed(stamp)
  turn = math.random(users)
end

function request()
  turn = turn + 1
  local n = turn * STRIDE % users + 1
  local user = "sip:user" .. n .. "@example.org"
  local path = "/xcap-root/" .. auid .. "/users/" .. user .. "/mcptt-user-profile-1.xml"
  if case == "get-document" then return wrk.format("GET", path, { Authorization = tokens[n] }) end
  if case == "get-304" then
    return wrk.format("GET", path, { ["If-None-Match"] = tags:match("%S+", (n - 1) * width + 1) })
  end
  if case == "get-element" then return wrk.format("GET", path .. SELECTOR) end
  -- Every body is new, so no server can skip a write as unchanged.
  local name = stamp .. "-" .. turn
  if case == "put-document" then
    local type = "application/vnd.3gpp.mcptt-user-profile+xml"
    return wrk.format("PUT", path, { ["Content-Type"] = type }, sample:format(user, name, user))
  end
  return wrk.format("PUT", path .. SELECTOR, { ["Content-Type"] = "application/xcap-el+xml" },
    '<entry index="3"><uri-entry>sip:command@example.org</uri-entry><display-name>' .. name .. "</display-name></entry>")
end

function response(status)
  if status == (case == "get-304" and 304 or 200) then good = good + 1 else wrong = wrong + 1 end
end

function done(summary, latency)
  local rate = thread:get("good") / summary.duration * 1e6
  print(("RESULT %.0f %d %d %d"):format(rate, thread:get("wrong"), latency:percentile(50), latency:percentile(99)))
end
